import { createPrivateKey } from "node:crypto";
import { isIP } from "node:net";
import * as v from "valibot";
import { sslModes } from "~db/address";

type Setting<T> = v.GenericSchema<string, T>;

/** `read` gives the value, or undefined for text that `remedy` then explains. */
function setting<T>(remedy: string, read: (text: string) => T | undefined): Setting<T> {
  return v.pipe(
    v.string(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const value = read(dataset.value);
      if (value !== undefined) return value;
      addIssue({ message: remedy });
      return NEVER;
    }),
  );
}

function matching(pattern: RegExp, remedy: string): Setting<string> {
  return setting(remedy, (text) => (pattern.test(text) ? text : undefined));
}

function wholeNumber(least: number, most: number, hint = ""): Setting<number> {
  return setting(`Use a whole number from ${least} to ${most}${hint}.`, (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  );
}

function parseUrl(text: string, protocols = ["http:", "https:"]): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && protocols.includes(url.protocol) ? url : undefined;
}

/** A raw `#`, `/` or `?` in a password can still parse, with the user's name for a host. */
function parseServerUrl(text: string, protocols: string[]): URL | undefined {
  const url = parseUrl(text, protocols);
  const isCutShort = url && !url.username && /@/.test(url.pathname + url.search.split("=")[0]);
  return url && !url.hash && !isCutShort ? url : undefined;
}

/** A web address to build others on: no query, no credentials, no closing slash. */
function readBaseUrl(text: string): string | undefined {
  const url = parseUrl(text);
  if (!url || url.search || url.hash || url.username || url.password) return undefined;
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function readOrigin(text: string): string | undefined {
  const base = readBaseUrl(text);
  return base && base === new URL(base).origin ? base : undefined;
}

function readDatabaseUrl(text: string): string | undefined {
  const url = parseServerUrl(text, ["postgres:", "postgresql:"]);
  // A misspelt `verify-full` must not pass for a weaker mode.
  return url && sslModes.includes(url.searchParams.get("sslmode") ?? "require") ? text : undefined;
}

function readPrivateKey(text: string): string | undefined {
  const unquoted = text.replace(/^(["'])(.*)\1$/s, "$2");
  const pem = unquoted.includes("-----BEGIN") ? unquoted : Buffer.from(text, "base64").toString();
  try {
    const key = createPrivateKey(pem.replace(/(\\r)?\\n/g, "\n"));
    if (key.asymmetricKeyType !== "rsa") return undefined;
    return key.export({ type: "pkcs8", format: "pem" }).toString();
  } catch {
    return undefined;
  }
}

function readAccounts(text: string): string[] | "all" | undefined {
  if (text === "*") return "all";
  const logins = text.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!logins.every((login) => /^@?[\w-]{1,39}$/.test(login))) return undefined;
  return [...new Set(logins.map((login) => login.replace("@", "")))];
}

function isProxyRange(range: string): boolean {
  if (["loopback", "linklocal", "uniquelocal"].includes(range)) return true;
  const [, address = "", bits = "1"] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  const family = isIP(address);
  return family !== 0 && Number(bits) >= 1 && Number(bits) <= (family === 4 ? 32 : 128);
}

function readProxies(text: string): boolean | number | string | undefined {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  if (/^\d{1,2}$/.test(text)) return Number(text);
  return text.split(",").every((range) => isProxyRange(range.trim())) ? text : undefined;
}

/** Other programs take a bare `host:port` too, so that is what a machine may have set. */
function readOutgoingProxy(text: string): string | undefined {
  const url = parseServerUrl(text.includes("://") ? text : `http://${text}`, ["http:", "https:"]);
  if (!url || Boolean(url.username) !== Boolean(url.password)) return undefined;
  try {
    decodeURIComponent(url.username + url.password);
    return url.href;
  } catch {
    return undefined;
  }
}

function readColor(text: string): string | undefined {
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$/i.exec(text)?.[1]?.toLowerCase();
  return digits && `#${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits}`;
}

const port = wholeNumber(1, 65_535);
const outgoingProxy = setting(
  "Use http://host:3128 or http://user:password@host:3128, with special characters percent-encoded.",
  readOutgoingProxy,
);
const levels = ["trace", "debug", "info", "warn", "error", "fatal", "silent"];

/** No message repeats the value, which may be a secret. */
export const settingsSchema = v.object({
  PORT: v.optional(port, "3000"),
  HOST: v.optional(
    setting("Use an address to listen on, such as 127.0.0.1, without a port.", (text) =>
      isIP(text) || /^[\w.-]+$/.test(text) ? text : undefined,
    ),
  ),
  APP_URL: v.optional(
    setting("Use the public address with no path, such as https://cla.example.com.", readOrigin),
  ),
  DATABASE_URL: v.optional(
    setting(
      "Use postgres://user:password@host:5432/name, with special characters percent-encoded and an sslmode, if any, of disable, require, verify-ca or verify-full; or unset it for the embedded Postgres.",
      readDatabaseUrl,
    ),
  ),
  DATA_DIR: v.optional(v.string(), ".data"),
  SECRET_KEY: v.optional(
    matching(/^.{32,}$/s, "Use at least 32 characters, as from `openssl rand -hex 32`."),
  ),
  GITHUB_URL: v.optional(
    setting("Use GitHub's web address, such as https://github.example.com.", readBaseUrl),
    "https://github.com",
  ),
  GITHUB_API_URL: v.optional(
    setting(
      "Use an address such as https://github.example.com/api/v3, or unset it to follow GITHUB_URL.",
      readBaseUrl,
    ),
  ),
  GITHUB_APP_ID: v.optional(
    wholeNumber(1, Number.MAX_SAFE_INTEGER, ": the “App ID” on the App's settings page"),
  ),
  GITHUB_PRIVATE_KEY: v.optional(
    setting(
      "Use the contents of the App's .pem file: as it is, with \\n for its line breaks, or in base64.",
      readPrivateKey,
    ),
  ),
  GITHUB_CLIENT_ID: v.optional(v.string()),
  GITHUB_CLIENT_SECRET: v.optional(v.string()),
  GITHUB_WEBHOOK_SECRET: v.optional(v.string()),
  HTTPS_PROXY: v.optional(outgoingProxy),
  HTTP_PROXY: v.optional(outgoingProxy),
  NO_PROXY: v.optional(v.string(), "localhost,127.0.0.1,[::1]"),
  ALLOWED_ACCOUNTS: v.optional(
    setting("Use GitHub logins with commas between them, or * alone for all.", readAccounts),
    "",
  ),
  SMTP_URL: v.optional(
    setting(
      "Use smtp://user:password@host:587, or smtps:// for TLS from the start, with special characters percent-encoded.",
      (text) => (parseServerUrl(text, ["smtp:", "smtps:"])?.hostname ? text : undefined),
    ),
  ),
  MAIL_FROM: v.optional(
    matching(
      /^([^\s<>@]+@[^\s<>@]+|[^<>\p{Cc}]*<[^\s<>@]+@[^\s<>@]+>)$/u,
      "Use an address such as cla@example.com, or Acme CLA <cla@example.com>.",
    ),
  ),
  SENTRY_DSN: v.optional(
    setting("Use the project's DSN, such as https://key@sentry.example.com/1.", (text) =>
      parseUrl(text) && /^https?:\/\/\w+(:\w*)?@[^/]+\/(.+\/)?\d+$/.test(text) ? text : undefined,
    ),
  ),
  METRICS_PORT: v.optional(port),
  METRICS_TOKEN: v.optional(
    matching(
      /^[!-~]{16,}$/,
      "Use at least 16 characters and no spaces, as from `openssl rand -hex 32`.",
    ),
  ),
  TRUST_PROXY: v.optional(
    setting(
      "Use the number of proxies in front of the server, such as 1, or their addresses or ranges with commas between them.",
      readProxies,
    ),
    "false",
  ),
  LOG_LEVEL: v.optional(
    setting(`Use one of ${levels.join(", ")}.`, (text) =>
      levels.find((level) => level === text.toLowerCase()),
    ),
    "info",
  ),
  RATE_LIMIT_PER_MINUTE: v.optional(wholeNumber(0, 1_000_000_000, "; 0 turns it off"), "1200"),
  SWEEP_SECONDS: v.optional(wholeNumber(1, 86_400), "300"),
  ADDRESS_PROOF_DAYS: v.optional(wholeNumber(1, 36_500), "365"),
  APP_NAME: v.optional(
    matching(/^\P{Cc}{1,60}$/u, "Use one line of at most 60 characters."),
    "Countersign",
  ),
  APP_LOGO_URL: v.optional(
    setting("Use an image's full address, such as https://example.com/logo.png.", (text) =>
      /^[\w.-]+$/.test(parseUrl(text)?.hostname ?? "") ? new URL(text).href : undefined,
    ),
  ),
  APP_PRIMARY_COLOR: v.optional(
    setting('Use a hex colour such as "#1f6feb"; in .env it needs the quotes.', readColor),
  ),
  SANDBOX_PORT: v.optional(port, "3001"),
});

export type Settings = v.InferOutput<typeof settingsSchema>;
