import { randomBytes } from "node:crypto";
import type { ServerResponse } from "node:http";
import { isIP } from "node:net";
import type { RequestHandler, Response } from "express";
import helmet from "helmet";
import onHeaders from "on-headers";
import type { Config } from "~/platform/config";

export function nonceOf(res: ServerResponse): string {
  return ((res as Response).locals.nonce ??= randomBytes(16).toString("base64")) as string;
}

function originOf(url: string | null): string[] {
  return url ? [new URL(url).origin] : [];
}

function imageSources({ github, branding }: Config): string[] {
  const { protocol, host, hostname, origin } = new URL(github.url);
  // Enterprise Server with subdomain isolation serves avatars from a host of their own.
  const isolated = host !== "github.com" && hostname.includes(".") && !isIP(hostname);
  return [
    "'self'",
    "data:",
    "https://avatars.githubusercontent.com",
    origin,
    ...(isolated ? [`${protocol}//avatars.${host}`] : []),
    ...originOf(branding.logoUrl),
  ];
}

/** `hotReload` admits what Vite injects: scripts and styles without a nonce, and its socket. */
export function securityHeaders(config: Config, hotReload: boolean): RequestHandler {
  const secure = config.appUrl.startsWith("https:");
  const inline = hotReload
    ? "'unsafe-inline'"
    : (_: unknown, res: ServerResponse): string => `'nonce-${nonceOf(res)}'`;
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        scriptSrc: ["'self'", inline],
        styleSrc: ["'self'", inline],
        imgSrc: imageSources(config),
        connectSrc: ["'self'", ...(hotReload ? ["ws:"] : [])],
        formAction: ["'self'", ...originOf(config.github.url)],
        baseUri: ["'none'"],
        objectSrc: ["'none'"],
        frameAncestors: ["'none'"],
        ...(secure && { upgradeInsecureRequests: [] }),
      },
    },
    // The operator's other hosts are not ours to pin.
    strictTransportSecurity: secure && { includeSubDomains: false },
    referrerPolicy: { policy: "strict-origin-when-cross-origin" },
    xFrameOptions: { action: "deny" },
  });
}

/** No shared cache keeps an answer, unless it asks for that and carries nobody's cookie. */
export const privateByDefault: RequestHandler = (_req, res, next) => {
  onHeaders(res, () => {
    const caching = String(res.getHeader("Cache-Control") ?? "");
    if (!caching || (res.hasHeader("Set-Cookie") && !/private|no-store/.test(caching))) {
      res.setHeader("Cache-Control", "private, no-cache");
    }
  });
  next();
};
