import { resolve } from "node:path";
import * as v from "valibot";
import type { AppCredentials, Config } from "./config";
import { settingsSchema, type Settings } from "./settings/schema";
import { findSecretKey } from "./settings/secret-key";

export type Environment = Record<string, string | undefined>;

const appSettings = [
  "GITHUB_APP_ID",
  "GITHUB_PRIVATE_KEY",
  "GITHUB_CLIENT_ID",
  "GITHUB_CLIENT_SECRET",
  "GITHUB_WEBHOOK_SECRET",
];

function missingAppSettings(given: Environment): string[] {
  const missing = appSettings.filter((name) => !given[name]);
  if (missing.length === appSettings.length) return [];
  return missing.map(
    (name) => `${name}: Set it too, or unset the App's other settings and register it at /setup.`,
  );
}

/** By convention these are also written in lower case, which wins. */
const proxySettings = ["HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY"];

function valueIn(env: Environment, name: string): string | undefined {
  const lower = proxySettings.includes(name) && env[name.toLowerCase()]?.trim();
  return lower || env[name]?.trim() || undefined;
}

/** Validates the settings without touching the disk. One error names every fault. */
export function readSettings(env: Environment): Settings {
  const given = Object.fromEntries(
    Object.keys(settingsSchema.entries).map((name) => [name, valueIn(env, name)]),
  );
  const result = v.safeParse(settingsSchema, given);
  const faults = [
    ...(result.issues ?? []).map((issue) => `${v.getDotPath(issue)}: ${issue.message}`),
    ...missingAppSettings(given),
  ];
  if (result.success && faults.length === 0) return result.output;
  throw new Error(["These settings need a change:", ...faults].join("\n  "));
}

function editionAt(githubUrl: string): Config["github"]["edition"] {
  const { hostname } = new URL(githubUrl);
  if (/^(www\.)?github\.com\.?$/.test(hostname)) return "github.com";
  return /\.ghe\.com\.?$/.test(hostname) ? "ghe.com" : "server";
}

function apiUrlFor(githubUrl: string): string {
  const { protocol, host } = new URL(githubUrl);
  const edition = editionAt(githubUrl);
  if (edition === "server") return `${githubUrl}/api/v3`;
  return `${protocol}//api.${edition === "github.com" ? edition : host}`;
}

function credentialsIn(settings: Settings): AppCredentials | null {
  const {
    GITHUB_APP_ID: appId,
    GITHUB_PRIVATE_KEY: privateKey,
    GITHUB_CLIENT_ID: clientId,
    GITHUB_CLIENT_SECRET: clientSecret,
    GITHUB_WEBHOOK_SECRET: webhookSecret,
  } = settings;
  if (!appId || !privateKey || !clientId || !clientSecret || !webhookSecret) return null;
  return { appId, privateKey, clientId, clientSecret, webhookSecret };
}

function proxyIn({ HTTPS_PROXY, HTTP_PROXY, NO_PROXY }: Settings): Config["proxy"] {
  const httpsUrl = HTTPS_PROXY ?? HTTP_PROXY;
  return httpsUrl ? { httpsUrl, httpUrl: HTTP_PROXY ?? null, except: NO_PROXY } : null;
}

/** It reads the kept secret key, and writes nothing. */
export function loadConfig(env: Environment): Config {
  const settings = readSettings(env);
  const dataDir = resolve(settings.DATA_DIR);
  const appUrl = settings.APP_URL ?? new URL(`http://localhost:${settings.PORT}`).origin;
  const from = settings.MAIL_FROM ?? `no-reply@${new URL(appUrl).hostname}`;
  return {
    port: settings.PORT,
    host: settings.HOST ?? null,
    appUrl,
    databaseUrl: settings.DATABASE_URL ?? null,
    dataDir,
    ...findSecretKey(settings.SECRET_KEY, dataDir),
    github: {
      url: settings.GITHUB_URL,
      apiUrl: settings.GITHUB_API_URL ?? apiUrlFor(settings.GITHUB_URL),
      edition: editionAt(settings.GITHUB_URL),
      credentials: credentialsIn(settings),
    },
    proxy: proxyIn(settings),
    allowedAccounts: settings.ALLOWED_ACCOUNTS,
    mail: settings.SMTP_URL ? { smtpUrl: settings.SMTP_URL, from } : null,
    sentryDsn: settings.SENTRY_DSN ?? null,
    metricsPort: settings.METRICS_PORT ?? null,
    metricsToken: settings.METRICS_TOKEN ?? null,
    trustProxy: settings.TRUST_PROXY,
    logLevel: settings.LOG_LEVEL,
    addressProofDays: settings.ADDRESS_PROOF_DAYS,
    rateLimitPerMinute: settings.RATE_LIMIT_PER_MINUTE,
    sweepSeconds: settings.SWEEP_SECONDS,
    branding: {
      name: settings.APP_NAME,
      logoUrl: settings.APP_LOGO_URL ?? null,
      primaryColor: settings.APP_PRIMARY_COLOR ?? null,
    },
    sandboxPort: settings.SANDBOX_PORT,
  };
}
