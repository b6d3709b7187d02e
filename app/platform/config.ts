export type AppCredentials = {
  appId: number;
  privateKey: string;
  clientId: string;
  clientSecret: string;
  webhookSecret: string;
};

export type Branding = { name: string; logoUrl: string | null; primaryColor: string | null };

/** The operator's settings, validated. No URL here ends in a slash. */
export type Config = {
  port: number;
  host: string | null;
  appUrl: string;
  /** Null asks for the embedded Postgres. */
  databaseUrl: string | null;
  dataDir: string;
  secretKey: string;
  /** From "nowhere" comes a new key, which opens nothing that is stored. */
  secretKeyFrom: "setting" | "file" | "nowhere";
  github: {
    url: string;
    apiUrl: string;
    /** Whatever GitHub does not host itself is an Enterprise Server. */
    edition: "github.com" | "ghe.com" | "server";
    /** Null until the set-up wizard has stored an App in the database. */
    credentials: AppCredentials | null;
  };
  /** For outgoing calls to https and http addresses. The URLs can hold a password. */
  proxy: { httpsUrl: string; httpUrl: string | null; except: string } | null;
  /** Lower-case logins, or every account. */
  allowedAccounts: string[] | "all";
  mail: { smtpUrl: string; from: string } | null;
  sentryDsn: string | null;
  metricsPort: number | null;
  metricsToken: string | null;
  /** As Express's `trust proxy` takes it. */
  trustProxy: boolean | number | string;
  logLevel: string;
  rateLimitPerMinute: number;
  sweepSeconds: number;
  /** How long a sign-in proves an address to a company's list. */
  addressProofDays: number;
  branding: Branding;
  sandboxPort: number;
};
