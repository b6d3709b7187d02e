export interface Explanation {
  status?: number;
  title: string;
  /** The cause, then the next step. */
  message: string;
  requestId?: string;
}

const serverFault: Explanation = {
  title: "The server could not finish this request",
  message:
    "Something went wrong on our side, and the error has been logged. Try again. If it keeps happening, send the request id to whoever runs this site.",
};

const byStatus: Record<number, Explanation> = {
  400: {
    title: "This request cannot be read",
    message: "Part of it is missing or malformed. Go back, reload the page and try again.",
  },
  401: {
    title: "Sign in to continue",
    message: "You are not signed in, or your session has ended.",
  },
  403: {
    title: "You may not do this",
    message: "Your account does not have permission. Ask an owner of the organisation for access.",
  },
  404: {
    title: "Page not found",
    message: "This page does not exist, or it is private. Check the link.",
  },
  405: {
    title: "This page cannot handle that request",
    message: "Go back, reload the page and try again.",
  },
  409: {
    title: "Something has changed in the meantime",
    message: "Reload the page to see the change, then try again.",
  },
  410: {
    title: "This is no longer available",
    message: "It has expired or was removed. Ask whoever sent the link for a new one.",
  },
  413: {
    title: "That is too large",
    message: "It is over this site's size limit. Go back and send something smaller.",
  },
  429: {
    title: "Too many requests",
    message: "You have reached this site's rate limit. Wait a minute and try again.",
  },
  503: {
    title: "Unavailable for the moment",
    message: "The site cannot reach a service that it needs. Try again in a minute.",
  },
};

/** The general words for an HTTP status, for the app's error page and the server's own. */
export function explainStatus(status: number): Explanation {
  return byStatus[status] ?? (status < 500 ? byStatus[400] : undefined) ?? serverFault;
}
