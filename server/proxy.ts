import { createRequire } from "node:module";
import type * as Undici from "undici";
import type { Config } from "~/platform/config";

type Call = Undici.Dispatcher.DispatchOptions;

/**
 * The OAuth library sets Content-Length, and up to Node 24 `fetch` adds it again. Node's own
 * dispatcher accepts the result, "36, 36", but undici's would refuse it, and so every sign-in.
 */
function withOneLength(call: Call): Call {
  const given = (call.headers ?? {}) as Record<string, string>;
  const name = Object.keys(given).find((key) => key.toLowerCase() === "content-length");
  return name ? { ...call, headers: { ...given, [name]: given[name]?.split(",")[0] } } : call;
}

/**
 * Node's `fetch` ignores the proxy settings, and the OAuth library takes no other `fetch`, so the
 * whole process gets undici's dispatcher. An instance without a proxy never loads that code.
 */
export function sendCallsThrough(proxy: NonNullable<Config["proxy"]>): void {
  const undici = createRequire(import.meta.url)("undici") as typeof Undici;
  // Not an interceptor, which would join a reply's repeated headers on Node 20 and 22.
  class Agent extends undici.EnvHttpProxyAgent {
    override dispatch(call: Call, handler: Undici.Dispatcher.DispatchHandler): boolean {
      return super.dispatch(withOneLength(call), handler);
    }
  }
  undici.setGlobalDispatcher(
    new Agent({
      httpsProxy: proxy.httpsUrl,
      httpProxy: proxy.httpUrl ?? "",
      noProxy: proxy.except,
      // Many proxies tunnel only to port 443, so plain HTTP is handed over as it is.
      proxyTunnel: false,
    }),
  );
}
