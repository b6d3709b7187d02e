import { readFileSync } from "node:fs";
import { getGlobalDispatcher, setGlobalDispatcher } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { diagnose } from "~/instance/diagnosis/diagnose.server";
import { pdfLogo } from "~/platform/pdf/logo.server";
import { startProject } from "../test/project";
import { sendCallsThrough } from "./proxy";
import { startNetwork } from "./testing/network";

const logo = readFileSync("app/platform/pdf/fixtures/logo.png");

/** GitHub, the logo and Sentry are all at the outside server. The rest of loopback is exempt. */
async function startBehindProxy() {
  const before = getGlobalDispatcher();
  onTestFinished(() => setGlobalDispatcher(before));
  let sandboxUrl;
  const network = await startNetwork({
    github: () => sandboxUrl,
    answer: (req, res) => /logo|envelope/.test(req.url) && res.end(logo),
  });
  onTestFinished(network.close);
  const { host } = new URL(network.url);
  const app = await startProject({
    settings: ({ url, sandbox }) => {
      sandboxUrl = sandbox.url;
      return {
        GITHUB_URL: network.url,
        GITHUB_API_URL: `${network.url}/api/v3`,
        APP_LOGO_URL: `${network.url}/logo.png`,
        SENTRY_DSN: `http://key@${host}/1`,
        LOG_LEVEL: "silent",
        http_proxy: network.proxyUrl(),
        NO_PROXY: `${new URL(url).host}, ${new URL(sandbox.url).host}`,
      };
    },
  });
  return { app, network };
}

test("every kind of outgoing call goes through the proxy", async () => {
  const { app, network } = await startBehindProxy();
  const { services } = app;
  const signer = await app.signIn("signer");
  await app.sign(signer);
  expect((await app.checkOf(await app.openPull(signer))).conclusion).toBe("success");
  expect(await pdfLogo(services)).toEqual(logo);
  services.log.error("A fault");
  await services.errorReports.flush();

  const paths = network.calls.map(({ path }) => path).join("\n");
  for (const kind of [
    "/access_tokens",
    "/graphql",
    "/check-runs",
    "/oauth/access_token",
    "/logo",
    "/envelope",
  ]) {
    expect(paths).toContain(kind);
  }
  expect(network.calls.filter(({ isProxied }) => !isProxied)).toEqual([]);
});

test("the diagnosis shows the proxy and a refused password, but never the password", async () => {
  const { app, network } = await startBehindProxy();
  const { proxy } = app.services.config;
  const shown = async () => JSON.stringify((await diagnose(app.services)).findings);
  const working = await shown();
  expect(working).toContain(`through http://${network.proxyHost}, with a password`);
  expect(working).toContain("GitHub accepts the credentials");

  sendCallsThrough({ ...proxy, httpUrl: network.proxyUrl("s3cret-but-wrong") });
  const refused = await shown();
  expect(refused).toContain("Correct the user and password");
  expect(working + refused).not.toContain("s3cret");
});
