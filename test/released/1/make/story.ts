import { expect } from "vitest";
import { linkIn } from "~/companies/testing/company";

export const WIDGET = "/api/agreements/acme/widget";
export const GADGET = "/api/agreements/acme/gadget";
/** It was acme/tool's, and had its signatures before it was transferred. */
export const TOOL = "/api/agreements/newhome/tool";

const FIRST_TEXT = "# Widget agreement\n\nYou grant the project a licence to your contributions.";
export const TEXT = `${FIRST_TEXT}\n\nYou also grant a **patent** licence.`;
export const CORPORATE_TEXT = "# Corporate terms\n\nThe company licenses its employees' work.";

/** Each login says how its holder stands. Their address is LOGIN@people.example, unless listed below. */
export const people = {
  [WIDGET]: {
    covered: [
      ...[
        "online",
        "by-api",
        "signed-twice",
        "manual",
        "imported",
        "address-holder",
        "late-signer",
      ],
      ...["listed-user", "listed-address", "listed-member", "listed-domain"],
      ...["mailed-domain", "mailed-user", "imported-domain", "imported-user", "paper-user"],
      ...["approved-domain", "excluded-user", "excluded-team", "ci-runner", "queued-import"],
    ],
    uncovered: [
      ...["outdated", "revoked", "withdrawn", "erased", "erased-address", "absent-holder"],
      ...["revoked-domain", "refused-domain", "delisted", "overridden", "stranger"],
    ],
  },
  [GADGET]: { covered: ["approved-user", "teammate"], uncovered: ["waiting-domain", "online"] },
  [TOOL]: { covered: ["before-transfer", "transferred-domain"], uncovered: ["stranger"] },
};

const domains = {
  "globex-manager": "globex.example",
  "listed-domain": "globex.example",
  "refused-domain": "cs.uni.example",
  "approved-domain": "branch.example",
  "mailed-domain": "umbrella.example",
  "imported-domain": "hooli.example",
  "revoked-manager": "soylent.example",
  "revoked-domain": "soylent.example",
  "waiting-manager": "wayne.example",
  "waiting-domain": "wayne.example",
  "transferred-manager": "tyrell.example",
  "transferred-domain": "tyrell.example",
};

const emailOf = (login) => `${login}@${domains[login] ?? "people.example"}`;
const commitBy = (login) => ({ author: { name: `Sample ${login}`, email: emailOf(login) } });

function ok({ status, error, data }) {
  expect(error, String(status)).toBeUndefined();
  return data;
}

async function setScene(instance) {
  const { github, drain } = instance;
  const logins = new Set([
    ...Object.values(people).flatMap(({ covered, uncovered }) => [...covered, ...uncovered]),
    ...Object.keys(domains),
    ...["maintainer", "receiver", "requester", "appointed", "approved-manager"],
  ]);
  for (const login of logins) {
    await github.createUser({
      login,
      name: `Sample ${login}`,
      emails: [{ email: emailOf(login) }],
    });
  }
  await github.createOrg({
    login: "acme",
    owners: ["maintainer"],
    members: ["excluded-team", "teammate"],
    teams: { staff: ["excluded-team"] },
  });
  await github.createOrg({ login: "newhome", owners: ["receiver", "maintainer"] });
  await github.createOrg({
    login: "globex",
    owners: ["globex-manager"],
    publicMembers: ["listed-member"],
    install: false,
  });
  for (const name of ["widget", "gadget", "tool", "empty"]) {
    await github.createRepo({ owner: "acme", name, private: name === "gadget" });
  }
  await github.createRepo({ owner: "newhome", name: "tool" });
  await github.setCollaborator("acme/gadget", "waiting-manager", "read");
  await github.setCollaborator("acme/gadget", "approved-manager", "read");
  await drain();

  const visitors = new Map();
  async function visitor(login) {
    if (!visitors.has(login)) visitors.set(login, await instance.signIn(login));
    return visitors.get(login);
  }
  const as =
    (login) =>
    async (...request) =>
      ok(await (await visitor(login)).api(...request));
  return {
    ...instance,
    visitor,
    as,
    admin: as("maintainer"),
    sign: (login, at, values) =>
      as(login)("POST", `${at}/signatures`, { version: "1.0", agree: true, ...values }),
    async upload(body) {
      const maintainer = await visitor("maintainer");
      const reply = await maintainer.fetch(`${WIDGET}/imports`, { method: "POST", body });
      return ok(await reply.json());
    },
  };
}

async function individuals({ admin, as, sign, upload, visitor, drain }) {
  const { id } = await admin("POST", "/api/agreements", {
    owner: "acme",
    repo: "widget",
    text: FIRST_TEXT,
    corporateText: CORPORATE_TEXT,
    fields: [
      { key: "fullName", label: "Full name", required: true },
      { key: "country", label: "Country", type: "choice", options: ["Norway", "Peru"] },
    ],
  });
  const signAs = (login, version) =>
    sign(login, WIDGET, { version, fields: { fullName: `Sämple ${login}`, country: "Peru" } });
  await signAs("outdated", "1.0");
  await signAs("signed-twice", "1.0");
  await admin("PUT", WIDGET, { text: TEXT, changelog: "Patents", requireResign: true });
  for (const login of ["signed-twice", "by-api", "withdrawn"]) await signAs(login, "2.0");
  for (const login of ["online", "erased"]) {
    const form = {
      intent: "sign",
      version: "2.0",
      agree: true,
      "fields.fullName": `Sämple ${login}`,
    };
    const page = await (await visitor(login)).submit("/agreements/acme/widget", form);
    expect(page.path).toContain("/signed");
  }
  const revoked = await signAs("revoked", "2.0");
  await admin("DELETE", `${WIDGET}/signatures/${revoked.id}`, { reason: "Signed by mistake" });
  await as("withdrawn")("POST", `/api/account/agreements/${id}/withdraw`);

  const manual = (who) =>
    admin("POST", `${WIDGET}/signatures/manual`, {
      name: "Sample Paper",
      signedAt: "2024-01-31",
      fields: { fullName: "Sample Paper", country: "Norway" },
      ...who,
    });
  await manual({ login: "manual" });
  await manual({ email: emailOf("address-holder") });
  await manual({ email: emailOf("absent-holder") });
  await visitor("address-holder");
  const rows = ["imported,Sample Imported,", `,Sample Erased,${emailOf("erased-address")}`];
  const file = ["login,name,email,date", ...rows.map((row) => `${row},2021-03-05`)].join("\n");
  expect(await upload(file)).toMatchObject({ imported: 2 });
  await drain();
  for (const login of ["erased", "erased-address"]) {
    await as(login)("POST", `/api/account/agreements/${id}/erasure`);
    const [request] = await admin("GET", `${WIDGET}/erasures`);
    await admin("POST", `${WIDGET}/erasures/${request.id}/grant`);
  }

  const exclusions = { user: "excluded-user", team: "staff", pattern: "ci-run*" };
  for (const [type, value] of Object.entries(exclusions)) {
    await admin("POST", `${WIDGET}/exclusions`, { type, value });
  }
  return { id, signAs };
}

/** Returns the company's id, its signature's, and a way to add to its list. */
async function signFor({ as, sign }, login, at, name, rest = {}) {
  const company = { name, title: "Director", domains: domains[login] && [domains[login]], ...rest };
  const signature = await sign(login, at, { company });
  const { id: agreementId } = await as(login)("GET", at);
  const rules = `/api/companies/${signature.company.id}/agreements/${agreementId}/rules`;
  return {
    id: signature.company.id,
    signatureId: signature.id,
    rules,
    add: async (type, value) => (await as(login)("POST", rules, { type, values: [value] }))[0],
  };
}

async function companies(scene, agreementId) {
  const { admin, as, upload, visitor, github, drain, anonymous } = scene;
  const listOf = (companyId) => `/api/companies/${companyId}/agreements/${agreementId}/rules`;

  const globex = await signFor(scene, "globex-manager", WIDGET, "Globex");
  await globex.add("user", "listed-user");
  await globex.add("email", emailOf("listed-address"));
  await globex.add("organization", "globex");
  await as("globex-manager")(
    "DELETE",
    `${globex.rules}/${(await globex.add("user", "delisted")).id}`,
  );
  const decisions = { "*.uni.example": "refuse", "branch.example": "approve" };
  for (const [domain, decision] of Object.entries(decisions)) {
    const rule = await globex.add("domain", domain);
    await admin("POST", `${WIDGET}/companies/${globex.id}/rules/${rule.id}/decision`, { decision });
  }
  await globex.add("domain", "undecided.example");
  await as("stranger")("POST", `${WIDGET}/companies/${globex.id}/requests`, { kind: "listing" });

  const email = "counsel@umbrella.example";
  const request = await as("requester")("POST", `${WIDGET}/signatory-requests`, {
    company: { name: "Umbrella", domains: ["umbrella.example"] },
    email,
  });
  await drain();
  const counsel = anonymous();
  await counsel.submit(linkIn((await github.mail()).findLast(({ to }) => `${to}`.includes(email))));
  ok(
    await counsel.api("POST", `/api/signatory-requests/${request.id}/signature`, {
      version: "1.0",
      agree: true,
      company: {
        name: "Umbrella",
        domains: ["umbrella.example"],
        title: "Counsel",
        signatoryName: "Sample Counsel",
      },
    }),
  );
  await as("requester")("POST", listOf(request.companyId), {
    type: "user",
    values: ["mailed-user"],
  });

  const soylent = await signFor(scene, "revoked-manager", WIDGET, "Soylent");
  await admin("DELETE", `${WIDGET}/signatures/${soylent.signatureId}`, { reason: "No authority" });

  const file = [
    "Company Name,Signed,Approved,DomainApprovalList,EmailApprovalList,GitHubOrgApprovalList,GitHubUsernameApprovalList,Date Signed,Approved,Signed",
    'Hooli,true,true,hooli.example,,,imported-user,"Oct 12,2021",true,true',
  ].join("\n");
  expect(await upload(file)).toMatchObject({ imported: 1 });

  const paper = await admin("POST", `${WIDGET}/signatures/paper`, {
    company: { name: "Initech", title: "Counsel", signatoryName: "Sample Notary" },
    signedOn: "2024-02-29",
  });
  await admin("POST", `${WIDGET}/companies/${paper.company.id}/managers`, { person: "appointed" });
  const { invitations } = await as("appointed")("GET", "/api/account/companies");
  await as("appointed")("POST", `/api/manager-invitations/${invitations[0].id}/accept`);
  await as("appointed")("POST", listOf(paper.company.id), { type: "user", values: ["paper-user"] });

  for (const login of [...Object.keys(domains), "listed-address"]) await visitor(login);
}

async function approvals(scene) {
  const { admin } = scene;
  const texts = { text: TEXT, corporateText: CORPORATE_TEXT };
  await admin("POST", "/api/agreements", { owner: "acme", repo: "gadget", ...texts });
  await admin("PATCH", `${GADGET}/settings`, { companiesNeedApproval: true });
  await admin("POST", `${GADGET}/exclusions`, { type: "members" });
  await signFor(scene, "waiting-manager", GADGET, "Wayne");
  const stark = await signFor(scene, "approved-manager", GADGET, "Stark");
  await stark.add("user", "approved-user");
  await admin("POST", `${GADGET}/signatures/${stark.signatureId}/approve`);
}

async function transfer(scene) {
  const { admin, as, sign, drain } = scene;
  const before = "/api/agreements/acme/tool";
  const texts = { text: FIRST_TEXT, corporateText: CORPORATE_TEXT };
  await admin("POST", "/api/agreements", { owner: "acme", repo: "tool", ...texts });
  await sign("before-transfer", before);
  await signFor(scene, "transferred-manager", before, "Tyrell");
  await drain();
  const offer = await admin("POST", `${before}/transfer`, { to: "newhome" });
  await as("receiver")("POST", `/api/transfers/${offer.id}/accept`, { repo: "tool" });
}

/** Returns the numbers of acme/widget's pull requests, by what their checks must be. */
async function pullRequests({ admin, github, drain }) {
  const open = (opener, authors = [opener], rest = {}) =>
    github.openPull("acme/widget", { opener, commits: authors.map(commitBy), ...rest });
  async function override({ number, headSha }) {
    await drain();
    const path = `${WIDGET}/pull-requests/widget/${number}/override`;
    await admin("POST", path, { headSha, reason: "Only a typo" });
    await drain();
    return number;
  }
  const passing = [
    (await open("online", ["online", "absent-holder", "listed-user", "listed-member"])).number,
    (await open("late-signer")).number,
    await override(await open("overridden", ["overridden", "outdated"])),
  ];
  const failing = [
    (await open("revoked")).number,
    (await open("online", ["erased-address"])).number,
  ];

  // The release let an override pass whatever shared its head, so these two have no lasting verdict.
  const older = await open("stranger", ["overridden"]);
  const overridden = await override(await open("overridden", [], { headOf: older.number }));

  const closed = await override(await open("overridden"));
  await github.closePull("acme/widget", closed);
  await drain();
  return { passing, failing, closed, sharing: { overridden, other: older.number }, open };
}

/** Fills the instance, and leaves jobs in its queue. */
export async function playStory(instance) {
  const scene = await setScene(instance);
  const { id, signAs } = await individuals(scene);
  await companies(scene, id);
  await approvals(scene);
  await transfer(scene);
  await scene.admin("PUT", `${WIDGET}/mail`, { frequency: "weekly" });
  const { token } = await scene.admin("POST", "/api/account/keys", { name: "CI", access: "write" });
  const { open, ...pulls } = await pullRequests(scene);

  await signAs("late-signer", "2.0");
  pulls.failing.push((await open("stranger")).number);
  await scene.admin("POST", `${WIDGET}/pull-requests/recheck`);
  // More logins than one request looks up.
  const logins = ["queued-import", ...Array.from({ length: 200 }, (_, n) => `nobody-${n}`)];
  const file = ["login,date", ...logins.map((login) => `${login},${new Date().toISOString()}`)];
  expect(await scene.upload(file.join("\n"))).toMatchObject({ state: "resolving" });
  return { apiKey: token, pulls, awaitingMail: [emailOf("late-signer")] };
}
