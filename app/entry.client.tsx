import { RemixBrowser } from "@remix-run/react";
import { startTransition, StrictMode } from "react";
import { hydrateRoot } from "react-dom/client";
import { reportBrowserError } from "~/platform/error-reports/browser";
import { flagErrorInTitle } from "~/ui/page";

// Remix aborts a request that a newer one overtakes, and can leave that rejection unhandled.
window.addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof DOMException && event.reason.name === "AbortError")
    event.preventDefault();
  else reportBrowserError(event.reason);
});
window.addEventListener("error", (event) => reportBrowserError(event.error));

// React expects the title that it rendered; the error summary flags it again.
flagErrorInTitle(false);

startTransition(() => {
  hydrateRoot(
    document,
    <StrictMode>
      <RemixBrowser />
    </StrictMode>,
  );
});
