import { once } from "node:events";
import { createServer, type RequestListener, type Server, type ServerResponse } from "node:http";

export type Listener = {
  server: Server;
  /** Starts answering. Requests that came earlier have waited for this. */
  serve(handler: RequestListener): void;
  /** Takes no new requests, and waits for those in hand. */
  close(): Promise<void>;
};

const GRACE_MS = 20_000;

/** Says which setting to change when a port cannot be had; passes other errors through. */
export function explainListenError(error: unknown, setting: string, port: number): unknown {
  const remedies: Record<string, string> = {
    EADDRINUSE: `Port ${port} is in use. Stop the program that holds it, or set ${setting} to a free port.`,
    EACCES: `This user may not listen on port ${port}. Set ${setting} to a port above 1023.`,
    EADDRNOTAVAIL: "HOST is not an address of this machine. Correct it, or unset it.",
    ENOTFOUND: "HOST names no known address. Correct it, or unset it.",
    EAI_AGAIN: "HOST could not be looked up. Use an IP address, or unset it.",
  };
  const remedy = remedies[(error as NodeJS.ErrnoException).code ?? ""];
  return remedy ? new Error(remedy, { cause: error }) : error;
}

/** Takes the port before anything slow starts, so that a taken one is reported at once. */
export async function listen(port: number, host: string | null): Promise<Listener> {
  const inHand = new Set<ServerResponse>();
  let handler: RequestListener | undefined;
  let closing: Promise<void> | undefined;
  // Longer than the minute after which proxies commonly drop an idle connection.
  const server = createServer({ keepAliveTimeout: 65_000 }, (req, res) => {
    inHand.add(res);
    res.once("close", () => {
      inHand.delete(res);
      if (closing && inHand.size === 0) server.closeAllConnections();
    });
    if (closing) res.setHeader("Connection", "close");
    handler?.(req, res);
  });
  try {
    await once(server.listen(port, host ?? undefined), "listening");
  } catch (error) {
    throw explainListenError(error, "PORT", port);
  }

  async function close(): Promise<void> {
    const closed = once(server.close(), "close");
    for (const res of inHand) if (!res.headersSent) res.setHeader("Connection", "close");
    const patience = handler && inHand.size > 0 ? GRACE_MS : 0;
    const timer = setTimeout(() => server.closeAllConnections(), patience);
    await closed;
    clearTimeout(timer);
  }
  return {
    server,
    serve(ready) {
      handler = ready;
      for (const res of inHand) ready(res.req, res);
    },
    close: () => (closing ??= close()),
  };
}
