import { BlockList, isIP } from "node:net";
import type { Config } from "~/platform/config";

function ranges(...subnets: string[]): BlockList {
  const list = new BlockList();
  for (const subnet of subnets) {
    const [address = "", bits] = subnet.split("/");
    list.addSubnet(address, Number(bits), isIP(address) === 6 ? "ipv6" : "ipv4");
  }
  return list;
}

const loopback = ranges("127.0.0.0/8", "0.0.0.0/32", "::1/128", "::/128");
const unrouted = ranges(
  ...["10.0.0.0/8", "100.64.0.0/10", "169.254.0.0/16", "172.16.0.0/12", "192.168.0.0/16"],
  ...["fc00::/7", "fe80::/10"],
);

function scopeOf(url: string): "loopback" | "private" | "public" {
  const host = new URL(url).hostname.replace(/^\[|\]$|\.$/g, "");
  if (isIP(host)) {
    const family = isIP(host) === 6 ? "ipv6" : "ipv4";
    if (loopback.check(host, family)) return "loopback";
    return unrouted.check(host, family) ? "private" : "public";
  }
  if (/(^|\.)localhost$/.test(host)) return "loopback";
  return /^[^.]+$|\.(local|internal|lan|home\.arpa)$/.test(host) ? "private" : "public";
}

/** `certain` is false for an Enterprise Server, which may stand in the same private network. */
export type Obstacle = { certain: boolean; summary: string; remedy: string };

/** Why GitHub's webhooks cannot arrive, judged from the two addresses alone. */
export function findObstacle({
  appUrl,
  github,
  sweepSeconds,
}: Pick<Config, "appUrl" | "github" | "sweepSeconds">): Obstacle | null {
  const scope = scopeOf(appUrl);
  if (scope === "public" || scopeOf(github.url) === "loopback") return null;
  const certain = scope === "loopback" || github.edition !== "server";
  const where =
    scope === "loopback" ? "an address that works only on this machine" : "a private address";
  return {
    certain,
    summary: `GitHub ${certain ? "cannot" : "may not be able to"} reach ${appUrl}, which is ${where}. Without webhooks, a new pull request waits up to ${sweepSeconds} seconds for its check.`,
    remedy: "Set APP_URL to an address that GitHub and contributors can reach, and restart.",
  };
}
