import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "selfsigned";
import { startNetwork } from "../server/testing/network";
import { finish } from "./support/instance";
import { expect, test } from "./support/test";

async function issueCertificate() {
  const authority = await generate([{ name: "commonName", value: "Private authority" }], {
    algorithm: "sha256",
    extensions: [{ name: "basicConstraints", cA: true }],
  });
  const own = await generate([{ name: "commonName", value: "127.0.0.1" }], {
    algorithm: "sha256",
    ca: { key: authority.private, cert: authority.cert },
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });
  return { authority: authority.cert, tls: { key: own.private, cert: own.cert } };
}

test("doctor reaches a GitHub with a private certificate, through a proxy or past it", async ({
  demo,
}, testInfo) => {
  const { authority, tls } = await issueCertificate();
  const NODE_EXTRA_CA_CERTS = testInfo.outputPath("authority.pem");
  writeFileSync(NODE_EXTRA_CA_CERTS, authority);
  const network = await startNetwork({ github: () => demo.sandboxUrl, tls });
  const app = await demo.sandbox.app();

  async function doctor(settings) {
    const { output } = await finish(["doctor"], {
      DATA_DIR: join(demo.dataDir, "demo"),
      GITHUB_URL: network.url,
      GITHUB_APP_ID: String(app.id),
      GITHUB_PRIVATE_KEY: app.privateKey,
      GITHUB_CLIENT_ID: app.clientId,
      GITHUB_CLIENT_SECRET: app.clientSecret,
      GITHUB_WEBHOOK_SECRET: app.webhookSecret,
      HTTPS_PROXY: network.proxyUrl(),
      NO_PROXY: "intranet.example",
      ...settings,
    });
    expect(output).not.toContain("s3cret");
    const proxied = new Set(network.calls.splice(0).map(({ isProxied }) => isProxied));
    return { output, proxied: [...proxied] };
  }
  const saying = (words, proxied) => ({ output: expect.stringMatching(words), proxied });

  try {
    expect(await doctor({})).toEqual(saying(/FAULT +GitHub App[^]*NODE_EXTRA_CA_CERTS/, []));
    const works = /ok +Proxy .*with a password[^]*ok +GitHub App/;
    expect(await doctor({ NODE_EXTRA_CA_CERTS })).toEqual(saying(works, [true]));
    expect(await doctor({ NODE_EXTRA_CA_CERTS, no_proxy: "127.0.0.1" })).toEqual(
      saying(works, [false]),
    );
    expect(await doctor({ https_proxy: network.proxyUrl("s3cret-but-wrong") })).toEqual(
      saying(/407[^]*Correct the user and password/, []),
    );
  } finally {
    network.close();
  }
});
