import { expect, test } from "vitest";
import { A, connectApi, ok } from "~/api/testing/client";
import { startProject, TEXT } from "../../../test/project";

const BADGE = "/api/badge/acme/widget";

test("the badge counts current signers once each, keeps text as text, and hides what is private", async () => {
  const project = await startProject({ agreement: { corporateText: "# Corporate terms" } });
  const { maintainer, github, signIn, sign, url } = project;
  const api = await connectApi(project);
  const [anyone, script] = [api.as(), api.as(await api.keyOf(maintainer))];
  const shown = async () => /<title>(.*)<\/title>/.exec((await anyone.get(BADGE)).text)[1];
  expect(await shown()).toBe("CLA: 0 signers");

  const email = "signer@acme.example";
  ok(
    await script.post(`${A}/signatures/manual`, {
      name: "Sample Signer",
      email,
      signedAt: "2024-01-31",
    }),
  );
  await github.createUser({ login: "signer", emails: [{ email, verified: true }] });
  await sign(await signIn("signer"));
  expect(await shown()).toBe("CLA: 1 signer");
  const company = { name: "Globex", title: "Director" };
  ok(await script.post(`${A}/signatures`, { version: "1.0", agree: true, company }));
  const { id } = await sign(maintainer);
  expect(await shown()).toBe("CLA: 3 signers");
  ok(await script.delete(`${A}/signatures/${id}`));
  expect(await shown()).toBe("CLA: 2 signers");
  ok(await script.put(A, { text: `${TEXT} More.`, requireResign: true }));
  expect(await shown()).toBe("CLA: 1 signer");

  const { headers } = await anyone.get(BADGE);
  expect(headers.get("cache-control")).toBe("public, max-age=300");
  expect(headers.get("cross-origin-resource-policy")).toBe("cross-origin");
  expect((await anyone.get(BADGE, { "if-none-match": headers.get("etag") })).status).toBe(304);
  for (const style of ["flat", "flat-square", "plastic", "for-the-badge", "social"]) {
    const { text } = await anyone.get(
      `${BADGE}?${new URLSearchParams({ style, label: '"><i>&' })}`,
    );
    expect(text).toMatch(/&lt;i&gt;/i);
    expect(text).not.toMatch(/<i>/i);
  }
  expect((await anyone.get(`${BADGE}?color=%23ff8800`)).text).toContain('fill="#ff8800"');
  const refused = await anyone.get(`${BADGE}?color=url(x)&style=round&label=${"x".repeat(101)}`);
  expect(Object.keys(refused.error.fields)).toEqual(["label", "style", "color"]);
  expect((await maintainer.open(`${project.path}/admin`)).html).toContain(
    `[![CLA](${url}${BADGE})](${url}${project.path})`,
  );

  await github.updateRepo("acme/widget", { private: true });
  await project.drain();
  const absent = await anyone.get("/api/badge/acme/absent");
  for (const who of [anyone, script])
    expect(await who.get(BADGE)).toMatchObject({ status: absent.status, text: absent.text });
});
