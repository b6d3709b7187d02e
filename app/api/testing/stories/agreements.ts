import { expect } from "vitest";
import { TEXT } from "../../../../test/project";
import { A, linkOf, ok } from "../client";

/** From publishing to purging. */
export async function agreementStory(project, api) {
  const { github, drain, maintainer, services } = project;
  const script = api.as(await api.keyOf(maintainer));
  const anyone = api.as();
  ok(await script.delete(A));
  const created = await script.post("/api/agreements", {
    owner: "acme",
    repo: "widget",
    text: TEXT,
  });
  expect(created).toMatchObject({ status: 201, data: { version: "1.0", text: TEXT, fields: [] } });

  const revised = `${TEXT}\n\nAnd a patent licence.`;
  const review = ok(
    await script.post(`${A}/versions/review`, { text: revised, requireResign: true }),
  );
  expect(review).toMatchObject({ version: "2.0", signers: 0 });
  expect(ok(await script.put(A, { text: revised, changelog: "Patents" })).version).toBe("1.1");
  expect((await script.put(A, { text: TEXT, basedOn: "1.0" })).status).toBe(409);
  expect(ok(await anyone.get(A))).toMatchObject({ version: "1.1", text: revised });
  const newest = await anyone.get(`${A}/versions?limit=1`);
  const oldest = await anyone.get(linkOf(newest, "next"));
  expect([...newest.data, ...oldest.data].map(({ version }) => version)).toEqual(["1.1", "1.0"]);
  expect(linkOf(oldest, "next")).toBeUndefined();
  expect((await anyone.get(linkOf(oldest, "prev"))).data).toEqual(newest.data);
  expect(ok(await anyone.get(`${A}/versions/1.0`)).text).toBe(TEXT);
  expect((await anyone.get(`${A}/versions/1.1/diff`)).text).toContain("patent");
  expect((await anyone.get(`${A}/agreement.pdf`)).text).toMatch(/^%PDF/);

  expect(ok(await script.patch(`${A}/settings`, { exemptBots: false })).exemptBots).toBe(false);
  expect(ok(await script.get(`${A}/settings`))).toMatchObject({
    exemptBots: false,
    commentsEnabled: true,
  });

  const city = ok(await script.post(`${A}/fields`, { label: "City" }));
  const phone = ok(await script.post(`${A}/fields`, { label: "Phone" }));
  const edited = ok(await script.put(`${A}/fields/${city.id}`, { label: "Town", required: true }));
  expect(edited).toMatchObject({ key: "city", label: "Town", required: true });
  ok(await script.post(`${A}/fields/${phone.id}/move`, { direction: "up" }));
  ok(await script.patch(`${A}/fields/${city.id}`, { enabled: false }));
  expect(ok(await script.get(`${A}/fields`))).toMatchObject([{ key: "phone" }, { key: "city" }]);
  expect(ok(await anyone.get(A)).fields).toMatchObject([{ key: "phone" }]);
  expect(ok(await script.delete(`${A}/fields/${phone.id}`))).toEqual({
    id: phone.id,
    removed: true,
  });

  await github.createRepo({ owner: "acme", name: "gadget" });
  await github.createOrg({ login: "globex", owners: ["receiver"] });
  await github.createRepo({ owner: "globex", name: "tool" });
  await drain();
  const G = "/api/agreements/acme/~tools";
  ok(
    await script.post("/api/agreements", {
      owner: "acme",
      repo: "~tools",
      text: TEXT,
      repositories: ["widget"],
    }),
  );
  ok(await script.put(`${G}/repositories`, { repositories: ["gadget"] }));
  expect(ok(await script.get(`${G}/repositories`)).repositories).toEqual(["gadget"]);
  expect(ok(await anyone.get("/api/agreements/acme/gadget")).repo).toBe("~tools");
  expect((await script.delete("/api/agreements/acme/gadget")).status).toBe(404);
  expect(ok(await script.get("/api/agreements")).map(({ repo }) => repo)).toEqual([
    "~tools",
    "widget",
  ]);

  const receiver = api.as(await project.signIn("receiver"));
  const offer = async () => ok(await script.post(`${A}/transfer`, { to: "globex" }));
  await offer();
  ok(await script.delete(`${A}/transfer`));
  ok(await receiver.delete(`/api/transfers/${(await offer()).id}`));
  expect((await script.get(`${A}/transfer`)).status).toBe(404);
  const { id } = await offer();
  expect(ok(await script.get(`${A}/transfer`))).toMatchObject({ id, from: "acme", to: "globex" });
  expect(ok(await receiver.get("/api/transfers"))).toMatchObject([{ id }]);
  expect(ok(await receiver.get(`/api/transfers/${id}`)).texts).toMatchObject([{ text: revised }]);
  const moved = ok(await receiver.post(`/api/transfers/${id}/accept`, { repo: "tool" }));
  expect(moved).toMatchObject({ id: created.data.id, owner: "globex", repo: "tool" });
  expect(ok(await script.get("/api/former-agreements"))).toMatchObject([{ to: "globex" }]);

  const deleted = `/api/agreements/acme/${ok(await script.delete(G)).repo}`;
  expect((await anyone.get("/api/agreements/acme/gadget")).status).toBe(404);
  expect(ok(await script.post(`${deleted}/restore`))).toMatchObject({
    repo: "~tools",
    deletedAt: null,
  });
  ok(await script.delete(G));
  expect((await script.post(`${deleted}/purge`)).status).toBe(403);
  await services.db.updateTable("users").set({ isInstanceAdmin: true }).execute();
  ok(await script.post(`${deleted}/purge`));
  expect((await script.post(`${deleted}/restore`)).status).toBe(404);
}
