import { expect, test } from "vitest";
import { createAgreement } from "~/lifecycle/create-agreement.server";
import { isCompanyManager } from "../access.server";
import { listHistory } from "../history.server";
import { addRules } from "../lists/rules.server";
import { listCompanyAgreements } from "../overview.server";
import { listRequests } from "../requests/requests.server";
import { CORPORATE_TEXT, startCorporateProject } from "../testing/company";
import {
  answerInvitation,
  inviteManager,
  listInvitations,
  listManagers,
  removeManager,
} from "./managers.server";

async function accept(visitor) {
  const [invitation] = await listInvitations(visitor.context);
  await answerInvitation(visitor.context, invitation.id, true);
}

async function addSecondTenant({ github, drain, signIn }) {
  const { id } = await github.createOrg({ login: "other", owners: ["other-owner"] });
  await github.createRepo({ owner: "other", name: "tool" });
  await drain();
  const owner = await signIn("other-owner");
  const at = { owner: "other", repo: "tool" };
  await createAgreement(owner.context, { ...at, corporateText: CORPORATE_TEXT });
  return { id, owner, at };
}

test("a manager's address vouches only once they accept, and the last manager stays", async () => {
  const { person, signFor, openPull, verdictOf } = await startCorporateProject();
  const first = await person("first", "first@home.example");
  const second = await person("second", "second@initech.example");
  const pull = await openPull(second);
  const { companyId, home, add } = await signFor(first, { domains: ["initech.example"] });
  await first.submit(`${home}/managers`, { intent: "invite", person: "second" });
  await add("domain", "initech.example");
  expect(await verdictOf(pull)).toBe("failure");
  expect((await second.open(home)).status).toBe(404);
  const [own, invited] = await listManagers(first.context, companyId);
  await expect(answerInvitation(first.context, invited.id, true)).rejects.toMatchObject({
    code: "not_found",
  });
  await expect(removeManager(first.context, companyId, own.id)).rejects.toThrow(
    "is the last manager",
  );

  await accept(second);
  expect(await verdictOf(pull)).toBe("success");
  await expect(inviteManager(first.context, companyId, { person: "second" })).rejects.toThrow(
    "already a manager",
  );
  const [, seated] = await listManagers(first.context, companyId);
  const outcomes = await Promise.allSettled([
    removeManager(first.context, companyId, seated.id),
    removeManager(second.context, companyId, own.id),
  ]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
});

test("people ask to be listed, to manage, or for a signature, and managers decide", async () => {
  const project = await startCorporateProject();
  const { person, signFor, openPull, verdictOf, mailTo, path } = project;
  const boss = await person("boss", "boss@initech.example");
  const dev = await person("dev", "dev@home.example");
  const pull = await openPull(dev);
  const { companyId, home } = await signFor(boss);
  const ask = (kind, at = path) =>
    dev.submit(`${at}/company/ask?company=${companyId}`, {
      companyId,
      kind,
      message: "<b>Hello</b>",
    });
  const decide = async (decision) => {
    const [{ id }] = (await listRequests(boss.context, companyId, {})).items;
    expect((await dev.submit(`${home}/requests`, { id, decision })).status).toBe(404);
    return boss.submit(`${home}/requests`, { id, decision });
  };

  await ask("listing");
  expect((await ask("listing")).text).toContain("have not answered yet");
  expect(
    (await mailTo("boss@initech.example")).filter(({ subject }) => subject.startsWith("dev asks")),
  ).toHaveLength(1);
  expect((await boss.open(`${home}/requests`)).text).toContain("<b>Hello</b>");
  await decide("refuse");
  expect(await verdictOf(pull)).toBe("failure");
  await ask("listing");
  await decide("approve");
  expect(await verdictOf(pull)).toBe("success");
  expect((await mailTo("dev@home.example")).map(({ subject }) => subject)).toEqual([
    "Initech refused your request",
    "Initech approved your request",
  ]);

  const { at } = await addSecondTenant(project);
  const elsewhere = await openPull(dev, { repo: "other/tool" });
  await ask("signature", "/agreements/other/tool");
  expect((await decide("approve")).text).toContain("The company has not signed yet");
  expect(await verdictOf(elsewhere)).toBe("failure");
  expect((await signFor(boss, {}, { at })).companyId).toBe(companyId);
  expect(await verdictOf(elsewhere)).toBe("success");

  await ask("manager");
  await decide("approve");
  expect(await isCompanyManager(dev.context, companyId)).toBe(true);
});

test("a maintainer's appointee, and a limited key, reach one organisation's agreement only", async () => {
  const project = await startCorporateProject();
  const { person, signFor, maintainer } = project;
  const other = await addSecondTenant(project);
  const boss = await person("boss", "boss@initech.example");
  const here = await signFor(boss);
  const there = await signFor(boss, {}, { at: other.at });
  const { companyId } = here;
  const entry = { type: "email", values: ["dev@home.example"] };
  const titlesFor = async (context) => ({
    lists: (await listCompanyAgreements(context, companyId)).map(
      ({ agreementTitle }) => agreementTitle,
    ),
    history: [
      ...new Set(
        (await listHistory(context, companyId, {})).items.map(
          ({ agreementTitle }) => agreementTitle,
        ),
      ),
    ],
  });

  const limited = {
    ...boss.context,
    actor: { ...boss.context.actor, key: { id: 1, readOnly: false, accountId: other.id } },
  };
  expect(await titlesFor(limited)).toEqual({ lists: ["other/tool"], history: ["other/tool"] });
  await expect(addRules(limited, here.key, entry)).rejects.toMatchObject({ code: "not_found" });
  await expect(signFor({ context: limited })).rejects.toMatchObject({ code: "forbidden" });

  const heir = await person("heir", "heir@initech.example");
  await maintainer.submit(here.admin, { intent: "appoint", person: "heir", replace: true });
  await accept(heir);
  expect(await titlesFor(heir.context)).toEqual({
    lists: ["acme/widget"],
    history: ["acme/widget"],
  });
  expect(await addRules(heir.context, here.key, entry)).toHaveLength(1);
  await expect(addRules(heir.context, there.key, entry)).rejects.toMatchObject({
    code: "not_found",
  });
  expect((await heir.open(`/signatures/${there.signature.id}/receipt.pdf`)).status).toBe(404);
  expect((await maintainer.open(there.list)).status).toBe(404);
  const [original] = await listManagers(heir.context, companyId);
  await expect(removeManager(heir.context, companyId, original.id)).rejects.toMatchObject({
    code: "forbidden",
  });
  await expect(addRules(boss.context, here.key, entry)).rejects.toMatchObject({
    code: "not_found",
  });
  expect(await addRules(boss.context, there.key, entry)).toHaveLength(1);
});
