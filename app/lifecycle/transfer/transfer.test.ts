import { expect, test } from "vitest";
import { addExclusion } from "~/agreements/exclusions/manage.server";
import { startProject } from "../../../test/project";
import { deleteAgreement } from "../delete.server";
import { acceptTransfer, cancelTransfer, getOffer, offerTransfer } from "./transfer.server";

async function startTransfer(options) {
  const app = await startProject(options);
  await app.github.createOrg({ login: "globex", owners: ["receiver"] });
  await app.github.createRepo({ owner: "globex", name: "gizmo" });
  await app.drain();
  const offer = async () => {
    await offerTransfer(app.maintainer.context, app.address, { to: "globex" });
    return (await getOffer(app.services, app.agreement.id)).id;
  };
  return { ...app, receiver: await app.signIn("receiver"), offer };
}

test("an accepted transfer takes the records along and re-checks both sides", async () => {
  const app = await startTransfer({ org: { members: ["staff"] } });
  const { receiver, maintainer } = app;
  const [signer, staff, stranger] = [
    await app.signIn("signer"),
    await app.signIn("staff"),
    await app.signIn("stranger"),
  ];
  await app.sign(signer);
  await addExclusion(maintainer.context, app.address, { type: "members" });
  expect((await app.checkOf(await app.openPull(staff))).conclusion).toBe("success");
  const left = await app.openPull(stranger);
  const signed = await app.openPull(signer, { repo: "globex/gizmo" });
  const excluded = await app.openPull(staff, { repo: "globex/gizmo" });

  const offer = (to) =>
    maintainer.submit(`${app.path}/admin/settings`, { intent: "offer-transfer", to });
  expect((await offer("nobody")).text).toContain("not installed on nobody");
  expect((await offer("acme")).text).toContain("belongs to acme already");
  await offer("globex");
  const [page] = /\/transfers\/\d+/.exec((await receiver.open("/agreements")).html);
  expect((await receiver.open(page)).text).toContain("version 1.0: 1 signature");
  const accept = { intent: "accept", scope: "repository", repo: "gizmo" };
  expect((await maintainer.submit(page, accept)).status).toBe(404);
  expect((await receiver.submit(page, { ...accept, repo: "typo" })).text).toContain(
    "not installed on globex/typo",
  );
  expect((await app.checkOf(left)).conclusion).toBe("failure");

  expect((await receiver.submit(page, accept)).path).toBe("/agreements/globex/gizmo/admin");

  expect((await app.checkOf(left)).title).toBe("No agreement is required");
  expect((await app.checkOf(signed)).title).toBe("Everyone is covered");
  expect((await app.checkOf(excluded)).conclusion).toBe("failure");
  expect((await receiver.open("/agreements/globex/gizmo/admin/audit")).text).toMatch(
    /Agreement transferred.*Agreement signed/,
  );
  expect((await maintainer.open("/orgs/acme/audit")).text).toContain("Agreement transferred");
  expect((await maintainer.open(`${app.path}/admin`)).status).toBe(404);
  const byId = { owner: "acme", repo: `~${app.agreement.id}` };
  expect((await signer.open(`/agreements/acme/${byId.repo}/history`)).path).toBe(
    "/agreements/globex/gizmo/history",
  );
  await expect(deleteAgreement(receiver.context, byId)).rejects.toThrow(
    "Make the change at globex/gizmo",
  );
  // The repository that it left has no agreement.
  await expect(app.sign(stranger)).rejects.toThrow("no agreement at this address");
  expect((await stranger.api("GET", `/api${app.path}/check/signer`)).status).toBe(404);

  await app.publish({ text: "A fresh start" });
  expect((await signer.open(`${app.path}/history`)).text).toContain("A fresh start");
});

test("an offer is mailed to those who can answer it, unless it was cancelled first", async () => {
  const app = await startTransfer();
  for (const role of ["admin", "member"]) {
    const email = `${role}@globex.example`;
    await app.receiver.submit("/orgs/globex/members", { intent: "invite", email, role });
    await app.drain();
    const [link] = /\/invitations\/[\w-]+/.exec((await app.github.mail()).at(-1).text);
    await (await app.signIn(`globex-${role}`)).submit(link);
  }
  const offers = async () => {
    await app.drain();
    return (await app.github.mail()).filter(({ subject }) => subject.includes("offers"));
  };

  await app.offer();
  await cancelTransfer(app.maintainer.context, app.address);
  expect(await offers()).toEqual([]);

  const id = await app.offer();
  const mails = await offers();
  expect(mails.flatMap(({ to }) => to).sort()).toEqual([
    "globex-admin@users.example",
    "receiver@users.example",
  ]);
  expect(mails[0].text).toContain(`/transfers/${id}`);
});

test("an offer ends when it is declined or cancelled, or its agreement deleted", async () => {
  const app = await startTransfer();
  const accept = (id) => acceptTransfer(app.receiver.context, id, { repo: "~all" });
  const endings = [
    (id) => app.receiver.submit(`/transfers/${id}`, { intent: "decline" }),
    () => cancelTransfer(app.maintainer.context, app.address),
    () => deleteAgreement(app.maintainer.context, app.address),
  ];
  for (const end of endings) {
    const id = await app.offer();
    await end(id);
    await expect(accept(id)).rejects.toThrow("No such offer");
  }
});

test("a refused acceptance changes nothing, and of two at once only one succeeds", async () => {
  const app = await startTransfer({ agreement: { repo: "~core", repositories: ["widget"] } });
  const id = await app.offer();
  const accept = (input) => acceptTransfer(app.receiver.context, id, input);

  await expect(accept({ repo: "~tools", repositories: ["missing"] })).rejects.toThrow(
    "globex/missing",
  );
  expect((await app.maintainer.open(`${app.path}/admin`)).text).toMatch(
    /on offer to globex.*Applies to 1 repository/,
  );

  const outcomes = await Promise.allSettled([accept({ repo: "~all" }), accept({ repo: "~all" })]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect((await app.receiver.open(`${app.path}/admin`)).path).toBe("/agreements/globex/~all/admin");
});
