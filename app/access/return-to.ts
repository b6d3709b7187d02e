import type { Config } from "~/platform/config";

const LIMIT = 2_000;

/** `wanted` if it is on this site or the configured GitHub; otherwise `fallback`. */
export function safeReturnTo(
  { appUrl, github }: Config,
  wanted: string | null | undefined,
  fallback = "/agreements",
): string {
  if (!wanted || wanted.length > LIMIT || !URL.canParse(wanted, appUrl)) return fallback;
  const url = new URL(wanted, appUrl);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return fallback;
  if (url.origin === new URL(github.url).origin) return url.href;
  // "/.//host" normalises to "//host", which a browser reads as another site.
  const isLocal = url.origin === new URL(appUrl).origin && !url.pathname.startsWith("//");
  return isLocal ? url.pathname + url.search + url.hash : fallback;
}
