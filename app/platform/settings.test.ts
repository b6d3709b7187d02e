import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadConfig } from "./settings.server";
import { settingsSchema } from "./settings/schema";
import { withKeptKey } from "./settings/secret-key";

const load = (env = {}) => loadConfig({ SECRET_KEY: "k".repeat(32), ...env });
const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const pem = privateKey.export({ type: "pkcs1", format: "pem" });
const app = {
  GITHUB_APP_ID: "7",
  GITHUB_PRIVATE_KEY: pem,
  GITHUB_CLIENT_ID: "client",
  GITHUB_CLIENT_SECRET: "secret",
  GITHUB_WEBHOOK_SECRET: "hook",
};

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "countersign-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("nothing need be set, and an empty setting is an unset one", () => {
  expect(load()).toMatchObject({
    appUrl: "http://localhost:3000",
    databaseUrl: null,
    dataDir: join(process.cwd(), ".data"),
    github: { apiUrl: "https://api.github.com", credentials: null },
    allowedAccounts: [],
    mail: null,
    trustProxy: false,
    sweepSeconds: 300,
  });
  const blank = Object.fromEntries(Object.keys(settingsSchema.entries).map((name) => [name, " "]));
  expect(load({ ...blank, SECRET_KEY: "k".repeat(32) })).toEqual(load());
});

test.each(["12#3", "12/3", "12?3"])("the raw password %s does not turn into a host", (password) => {
  for (const [name, scheme] of [
    ["SMTP_URL", "smtp"],
    ["DATABASE_URL", "postgres"],
    ["HTTPS_PROXY", "http"],
  ]) {
    expect(() => load({ [name]: `${scheme}://user:${password}@host/x` })).toThrow(
      "percent-encoded",
    );
  }
});

test("a proxy may be given in lower case, which wins, and without a scheme", () => {
  expect(load({ NO_PROXY: "acme.example" }).proxy).toBeNull();
  expect(load({ HTTPS_PROXY: "http://old:1", https_proxy: "new:2", no_proxy: "a" }).proxy).toEqual({
    httpsUrl: "http://new:2/",
    httpUrl: null,
    except: "a",
  });
  expect(load({ HTTP_PROXY: "both:1", http_proxy: "" }).proxy).toEqual({
    httpsUrl: "http://both:1/",
    httpUrl: "http://both:1/",
    except: expect.stringContaining("localhost"),
  });
});

test("a misspelt sslmode is refused, not taken for a weaker one", () => {
  expect(() => load({ DATABASE_URL: "postgres://db/cla?sslmode=verify_full" })).toThrow("sslmode");
});

test("one error names every fault with its remedy, and repeats no value", () => {
  const bad = {
    PORT: "70000",
    HOST: "localhost:3000",
    APP_URL: "https://example.com/cla",
    DATABASE_URL: "mysql://root:hunter2@db/cla",
    SECRET_KEY: "hunter2",
    GITHUB_URL: "github.example.com",
    GITHUB_API_URL: "ftp://example.com",
    GITHUB_APP_ID: "Iv1.abc",
    GITHUB_PRIVATE_KEY: "./hunter2.pem",
    HTTPS_PROXY: "socks5://user:hunter2@proxy:1080",
    HTTP_PROXY: "http://user:hunter2%@proxy:3128",
    ALLOWED_ACCOUNTS: "acme,*",
    SMTP_URL: "mail.example.com:25",
    MAIL_FROM: "a@example.com\nBcc: b@example.com",
    SENTRY_DSN: "https://sentry.example.com/1",
    TRUST_PROXY: "10.0.0.0/99",
    LOG_LEVEL: "loud",
    RATE_LIMIT_PER_MINUTE: "-1",
    SWEEP_SECONDS: "0",
    APP_NAME: "x".repeat(61),
    APP_LOGO_URL: "javascript:alert(1)",
    APP_PRIMARY_COLOR: "red;}",
    SANDBOX_PORT: "1e3",
  };
  for (const name of Object.keys(bad)) expect(() => load(bad)).toThrow(`\n  ${name}: Use `);
  expect(() => load(bad)).not.toThrow("hunter2");
});

test.each([
  ["https://GitHub.com/", "https://api.github.com", "github.com"],
  ["https://www.github.com", "https://api.github.com", "github.com"],
  ["https://acme.ghe.com", "https://api.acme.ghe.com", "ghe.com"],
  ["https://git.acme.example:8443/", "https://git.acme.example:8443/api/v3", "server"],
  ["https://github.com.example", "https://github.com.example/api/v3", "server"],
])("the API of %s is %s", (GITHUB_URL, apiUrl, edition) => {
  expect(load({ GITHUB_URL }).github).toMatchObject({ apiUrl, edition });
});

test.each([
  ["PEM", pem],
  ["PEM with \\n", pem.replaceAll("\n", "\\n")],
  ["PEM whose quotes were kept", `"${pem.replaceAll("\n", "\\n")}"`],
  ["base64", Buffer.from(pem).toString("base64")],
])("the private key may be %s", (_, GITHUB_PRIVATE_KEY) => {
  expect(load({ ...app, GITHUB_PRIVATE_KEY }).github.credentials.privateKey).toBe(
    privateKey.export({ type: "pkcs8", format: "pem" }),
  );
});

test("the App's settings come all or none", () => {
  expect(() => load({ ...app, GITHUB_CLIENT_SECRET: "" })).toThrow(/GITHUB_CLIENT_SECRET: Set it/);
});

test.each([
  [{ ALLOWED_ACCOUNTS: "Acme, @other acme" }, { allowedAccounts: ["acme", "other"] }],
  [{ ALLOWED_ACCOUNTS: "*" }, { allowedAccounts: "all" }],
  [{ TRUST_PROXY: "1" }, { trustProxy: 1 }],
  [{ TRUST_PROXY: "loopback, 10.0.0.0/8" }, { trustProxy: "loopback, 10.0.0.0/8" }],
  [{ RATE_LIMIT_PER_MINUTE: "0" }, { rateLimitPerMinute: 0 }],
  [{ APP_URL: "https://CLA.example.com/" }, { appUrl: "https://cla.example.com" }],
  [{ APP_PRIMARY_COLOR: "#0A5" }, { branding: { primaryColor: "#00aa55" } }],
])("%o gives %o", (env, config) => {
  expect(load(env)).toMatchObject(config);
});

test("an emptied key is never replaced, and an unusable folder is named", () => {
  const DATA_DIR = scratch();
  writeFileSync(join(DATA_DIR, "secret-key"), "");
  expect(() => loadConfig({ DATA_DIR })).toThrow(/holds no key/);
  const inFile = loadConfig({ DATA_DIR: join(DATA_DIR, "secret-key") });
  expect(() => withKeptKey(inFile)).toThrow(/^DATA_DIR: /);
});

test("the manual lists every setting", () => {
  const manual = readFileSync(new URL("../../docs/settings.md", import.meta.url), "utf8");
  for (const name of Object.keys(settingsSchema.entries)) expect(manual).toContain(`| \`${name}\``);
});
