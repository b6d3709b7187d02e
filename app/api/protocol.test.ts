import { afterAll, beforeAll, expect, test } from "vitest";
import { revokeSignature } from "~/records/revoke.server";
import { startInstance } from "../../test/instance";
import { startProject, TEXT } from "../../test/project";
import { endpoints } from "./endpoints.server";
import { A, connectApi, linkOf, ok } from "./testing/client";

const endings = [];
let project, api, script;

beforeAll(async () => {
  project = await startProject({ onEnd: (end) => endings.unshift(end) });
  api = await connectApi(project);
  script = api.as(await api.keyOf(project.maintainer));
}, 60_000);

afterAll(async () => {
  for (const end of endings) await end();
});

test("every endpoint has its own id and address, and declares its path's parameters", () => {
  expect(new Set(endpoints.map(({ id }) => id)).size).toBe(endpoints.length);
  expect(new Set(endpoints.map(({ method, path }) => method + path)).size).toBe(endpoints.length);
  const undeclared = endpoints.filter(({ params }) =>
    Object.values(params.entries).includes(undefined),
  );
  expect(undeclared).toEqual([]);
});

test.each([
  ["/api", 404],
  ["/api/nothing", 404],
  [`${A}/nothing`, 404],
  [`${A}/signatures/0`, 404],
  [`${A}/signatures/1.5`, 404],
  [`${A}/signatures/99999999999999999999999`, 404],
  [`${A}/check/a%00b`, 404],
  ["/api/agreements/ac%00me/widget", 404],
  ["/api/agreements/acme/~99999999999999999999", 404],
  ["/api/agreements/acme/%E0%A4%A", 400],
  [`${A}/signatures?q=%00`, 400],
  [`${A}/signatures?after=1e99`, 400],
  [`${A}/signatures?after=99999999999999999999`, 400],
  [`${A}/signatures?limit=101`, 400],
  [`${A}/signatures?limit=1&limit=2`, 400],
  [`${A}/signatures?constructor=1&__proto__=2&state=`, 200],
])("GET %s is %i", async (path, status) => {
  expect((await script.get(path)).status).toBe(status);
});

test("no endpoint fails on ids that name nothing, or on a body of the wrong types", async () => {
  const values = {
    owner: "acme",
    repo: "widget",
    repository: "widget",
    number: 2 ** 31 - 1,
    version: "9.9",
  };
  const failed = [];
  for (const { id, method, path, body } of endpoints) {
    if (["deleteAgreement", "getOpenApiDocument"].includes(id)) continue;
    const address = path.replace(/:(\w+)/g, (_, name) => values[name] ?? Number.MAX_SAFE_INTEGER);
    const names = Object.keys(body?.entries ?? {});
    for (const value of method === "GET" ? [null] : [undefined, null, "\0", [{}], 1e300]) {
      const sent = JSON.stringify(Object.fromEntries(names.map((name) => [name, value])));
      const reply = await script[method.toLowerCase()](
        address,
        method === "GET" ? undefined : sent,
      );
      if (reply.status >= 500 || /Invalid \w+:/.test(reply.text))
        failed.push([id, value, reply.text]);
    }
  }
  expect(failed).toEqual([]);
}, 60_000);

test("a bad body is refused with its cause, field by field", async () => {
  const post = (body, headers) => script.post("/api/agreements", body, headers);
  expect(await post('{"owner":')).toMatchObject({ status: 400, error: { code: "bad_request" } });
  expect((await post("[]")).error.message).toContain("JSON object");
  expect((await post(Buffer.from([0x7b, 0xff]))).error.message).toContain("UTF-8");
  expect((await post("x".repeat(2 * 1024 * 1024 + 1))).status).toBe(413);
  expect((await post("{}", { "content-encoding": "gzip" })).status).toBe(415);

  const invalid = await post({ owner: "acme", text: TEXT, fields: [{ required: "yes" }] });
  expect(invalid.status).toBe(422);
  expect(invalid.error.fields).toEqual({
    repo: ["repo is required."],
    "fields.0.label": ["fields.0.label is required."],
    "fields.0.required": ["Give true or false."],
  });
  const misspelt = await script.patch(`${A}/settings`, { exemptbots: false });
  expect(misspelt.error.fields).toEqual({ exemptbots: ["There is no such field."] });
});

test("a wrong method is 405, with the right ones", async () => {
  const reply = await script.put(`${A}/signatures`, {});
  expect([reply.status, reply.headers.get("allow")]).toEqual([405, "POST, GET, HEAD"]);
});

test("a session's write needs this site's origin, and a key never borrows the session", async () => {
  const { cookie } = project.maintainer;
  const patch = (headers) => api.as().patch(`${A}/settings`, {}, headers);
  expect((await patch({ cookie, origin: project.url })).status).toBe(200);
  expect((await patch({ cookie })).status).toBe(403);
  expect((await patch({ cookie, origin: "http://other.example" })).status).toBe(403);
  expect((await patch({ cookie, authorization: "Bearer nonsense" })).status).toBe(401);
  const anonymous = await patch();
  expect([anonymous.status, anonymous.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
});

test("a read carries an ETag that holds until the thing changes", async () => {
  const etag = (await script.get(A)).headers.get("etag");
  expect(await script.get(A, { "if-none-match": etag })).toMatchObject({ status: 304, text: "" });
  const head = await fetch(project.url + A, { method: "HEAD" });
  expect([head.status, head.headers.get("etag")]).toEqual([200, etag]);
  ok(await script.put(A, { text: `${TEXT}\n\n${"A long clause. ".repeat(500)}` }));
  const changed = await script.get(A, { "if-none-match": etag, "accept-encoding": "gzip" });
  expect([changed.data.version, changed.headers.get("content-encoding")]).toEqual(["1.1", "gzip"]);
});

test("so does a download, and only its own readers are told that it is unchanged", async () => {
  const { id } = await project.sign(await project.signIn("downloader"), {
    version: (await script.get(A)).data.version,
  });
  const pdf = `${A}/signatures/${id}/receipt.pdf`;
  const held = {};
  for (const path of [`${A}/agreement.pdf`, `${A}/signatures/${id}/receipt.jws`, pdf]) {
    held["if-none-match"] = (await script.get(path)).headers.get("etag");
    expect(await script.get(path, held)).toMatchObject({ status: 304, text: "" });
  }
  // More often than a PDF may be typeset.
  for (let times = 0; times < 11; times++) {
    expect((await script.get(`${A}/agreement.pdf`, { "if-none-match": "*" })).status).toBe(304);
  }
  const stranger = api.as(await api.keyOf(await project.signIn("passer-by")));
  expect((await stranger.get(pdf, held)).status).toBe(404);
  await revokeSignature(project.maintainer.context, project.address, id, {});
  expect((await script.get(pdf, held)).status).toBe(200);
});

test("links walk a list both ways, keep its filter, and are not upset by new rows", async () => {
  const enter = async (name) =>
    ok(
      await script.post(`${A}/signatures/manual`, {
        name,
        email: `${name}@acme.example`,
        signedAt: "2024-01-31",
      }),
    );
  for (const name of ["a", "b", "c", "d", "e"]) await enter(name);
  const names = (reply) => reply.data.map(({ name }) => name).join("");
  const first = await script.get(`${A}/signatures?limit=2&source=manual`);
  await enter("f");
  const second = await script.get(linkOf(first, "next"));
  const last = await script.get(linkOf(second, "next"));
  expect([first, second, last].map(names)).toEqual(["ed", "cb", "a"]);
  expect(linkOf(second, "next")).toContain("source=manual");
  expect([linkOf(first, "prev"), linkOf(last, "next")]).toEqual([undefined, undefined]);
  expect(names(await script.get(linkOf(last, "prev")))).toBe("cb");
});

test("an import takes any content type, and a misspelt dry run writes nothing", async () => {
  const file = "email,name,date\nsample@acme.example,Sample Signer,2024-03-05\n";
  const form = { "content-type": "application/x-www-form-urlencoded" };
  expect((await script.post(`${A}/imports?dryrun=true`, file, form)).status).toBe(400);
  expect(ok(await script.post(`${A}/imports?dryRun`, file, form))).toMatchObject({
    imported: 1,
    duplicates: 0,
    rejected: [],
    signatures: [
      {
        login: null,
        email: "sample@acme.example",
        name: "Sample Signer",
        signedAt: "2024-03-05T00:00:00.000Z",
      },
    ],
  });
  expect(ok(await script.get(`${A}/signatures?source=imported`))).toEqual([]);
  expect((await script.post(`${A}/imports`, Buffer.alloc(50 * 1024 * 1024 + 1))).status).toBe(413);
});

test("each key, session and address has its own allowance; bad keys spend the address's", async () => {
  const instance = await startInstance({ settings: { RATE_LIMIT_PER_MINUTE: "8" } });
  const person = await instance.signIn("sample-person");
  const limited = await connectApi(instance);
  const [one, other] = [await limited.keyOf(person), await limited.keyOf(person)];
  const exhaust = async (who) => {
    const replies = [];
    for (let n = 0; n < 9; n++) {
      replies.push(
        await limited.as(who).get("/api/agreements", { "x-forwarded-for": `192.0.2.${n}` }),
      );
    }
    return replies;
  };
  const replies = await exhaust(one);
  expect(replies.map(({ status }) => status)).toEqual([...Array(8).fill(200), 429]);
  expect(replies[0].headers.get("ratelimit")).toMatch(/^limit=8, remaining=7, reset=\d+$/);
  expect(Number(replies[8].headers.get("retry-after"))).toBeGreaterThan(0);
  const guesses = await exhaust("csk_guess");
  expect([guesses[0].status, guesses[8].status]).toEqual([401, 429]);
  for (const who of [other, person]) ok(await limited.as(who).get("/api/agreements"));
});
