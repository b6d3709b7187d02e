import { sql } from "kysely";
import { expect, test } from "vitest";
import { call, startApiProject, WIDGET } from "../api-project";
import { findShown } from "./find-shown";

const NEW = "/api/agreements/globex/skunkworks";

async function giving(isPrivate = true) {
  const project = await startApiProject();
  await project.github.createOrg({ login: "globex", owners: ["receiver"] });
  await project.github.createRepo({ owner: "globex", name: "skunkworks", private: isPrivate });
  await project.drain();
  const receiver = await project.signIn("receiver");
  async function transfer() {
    const { id } = await call(project.maintainer, "POST", `${WIDGET}/transfer`, { to: "globex" });
    await call(receiver, "POST", `/api/transfers/${id}/accept`, { repo: "skunkworks" });
    await project.drain();
  }
  async function unreadable(id) {
    const byId = `/api/agreements/acme/~${project.agreement.id}`;
    const paths = [
      `${WIDGET}/export.csv`,
      `${WIDGET}/export.json`,
      `${WIDGET}/signatures`,
      `${WIDGET}/signatures/${id}/receipt.jws`,
      `${byId}/export.csv`,
      `${byId}/signatures/${id}/receipt.jws`,
      `/signatures/${id}/receipt.pdf`,
      "/transferred/1",
      "/transferred/1/export.json",
      `${WIDGET.slice(4)}/admin/export.csv`,
      `${byId.slice(4)}/admin/signatures`,
    ];
    const bad = [];
    for (const path of paths)
      if ((await project.maintainer.open(path)).status !== 200) bad.push(path);
    return bad;
  }
  async function erase(who) {
    await call(who, "POST", `/api/account/agreements/${project.agreement.id}/erasure`);
    const [request] = await call(receiver, "GET", `${NEW}/erasures`);
    await call(receiver, "POST", `${NEW}/erasures/${request.id}/grant`);
    await project.drain();
  }
  return { ...project, receiver, transfer, unreadable, erase };
}

async function tablesWith(project, word) {
  const { rows } =
    await sql`select table_name from information_schema.tables where table_schema = current_schema() and table_type = 'BASE TABLE'`.execute(
      project.services.db,
    );
  const hits = [];
  for (const { tableName } of rows)
    if (
      (
        await sql`select 1 from ${sql.table(tableName)} t where t::text ilike ${`%${word}%`} limit 1`.execute(
          project.services.db,
        )
      ).rows.length
    )
      hits.push(tableName);
  return hits;
}

test.each([true, false])(
  "the giver's records survive what follows (private %s)",
  async (isPrivate) => {
    const project = await giving(isPrivate);
    const { id } = await project.signSelf(await project.signIn("early"));
    await project.transfer();
    expect(await project.unreadable(id), "plain").toEqual([]);
    await project.github.suspend("globex");
    await project.drain();
    expect(await project.unreadable(id), "suspended").toEqual([]);
    await project.github.unsuspend("globex");
    await project.drain();
    await call(project.receiver, "DELETE", `${NEW}`);
    await project.drain();
    expect(await project.unreadable(id), "deleted").toEqual([]);
    await project.github.updateRepo("acme/widget", { name: "widget2" });
    await project.drain();
    expect(await project.unreadable(id), "renamed").toEqual([]);
    await project.github.deleteRepo("acme/widget2");
    await project.github.deleteOrg("globex");
    await project.drain();
    expect(await project.unreadable(id), "gone").toEqual([]);
  },
);

test("the giver's receipts while GitHub does not answer", async () => {
  const project = await giving(false);
  const { id } = await project.signSelf(await project.signIn("early"));
  await project.transfer();
  await project.github.setFaults({ rateLimitedSeconds: 3600 });
  expect(await project.unreadable(id)).toEqual([]);
});

test("a deleted agreement does not take the old address", async () => {
  const project = await giving();
  await project.admin("DELETE", WIDGET);
  await project.publish();
  await project.signSelf(await project.signIn("early"));
  await project.transfer();
  expect(await project.download(`${WIDGET}/export.csv`)).toContain("early");
});

test("an erasure after a transfer reaches all that it would have reached before", async () => {
  const found = {};
  for (const moves of [false, true]) {
    const project = await giving(false);
    const who = await project.person("forgettable", "forgettable@mail.example");
    await project.openPull(who);
    await project.signSelf(who);
    const company = await project.signCompany(who, { includeMe: true });
    const rule = (await call(who, "GET", `${company.list}/rules`))[0];
    await project.drain();
    if (moves) await project.transfer();
    await call(who, "DELETE", `${company.list}/rules/${rule.id}`);
    if (moves) await project.erase(who);
    else {
      await call(who, "POST", `/api/account/agreements/${project.agreement.id}/erasure`);
      await project.admin(
        "POST",
        `${WIDGET}/erasures/${(await project.admin("GET", `${WIDGET}/erasures`))[0].id}/grant`,
      );
      await project.drain();
    }
    found[moves] = (await tablesWith(project, "forgettable")).sort();
    expect(
      (await project.download(`${WIDGET}/export.csv`)).includes("forgettable"),
      `export, moved ${moves}`,
    ).toBe(false);
  }
  expect(found.true).toEqual(found.false);
});

test("an erasure tells the giver nothing new of the person", async () => {
  const project = await giving(false);
  await project.admin("POST", `${WIDGET}/signatures/manual`, {
    name: "Paper",
    email: "p@mail.example",
    signedAt: "2024-01-01",
  });
  await project.transfer();
  const who = await project.person("late", "p@mail.example");
  expect(await project.download(`${WIDGET}/export.csv`)).not.toContain(String(who.id));
  await project.erase(who);
  expect(await project.download(`${WIDGET}/export.csv`)).not.toContain(String(who.id));
});

test("the receiver does not learn the names of the giver's teams", async () => {
  const { github, drain, admin, transfer, receiver } = await giving();
  await github.setTeam("acme", "undisclosed", { members: [] });
  await drain();
  const { id } = await admin("POST", `${WIDGET}/exclusions`, {
    type: "team",
    value: "undisclosed",
  });
  await transfer();
  const paths = [`${NEW}/exclusions`, `${NEW}/audit`, "/api/orgs/globex/audit"];
  expect(await call(receiver, "GET", paths[0])).toMatchObject([{ value: "a team" }]);
  await call(receiver, "DELETE", `${NEW}/exclusions/${id}`);
  expect(await findShown(receiver, paths, /undisclosed/)).toEqual([]);
});
