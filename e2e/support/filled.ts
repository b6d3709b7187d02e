import { expect, request, type APIRequestContext } from "@playwright/test";
import type { Instance } from "./instance";

export type Filled = Awaited<ReturnType<typeof fill>>;
export type Role = keyof Filled["sessions"];

// As long as GitHub and the forms allow, and with nowhere to break a line.
const longest = (start: string, length: number) => start.padEnd(length, "withaverylongname");
const owner = longest("acme", 39);
const repo = longest("widget", 100);
const domain = `${longest("globex", 50)}.example`;
const person = longest("Sample Contributor ", 100);

const text = `# Contributor terms

You grant us a **licence** to use what you send. See https://acme.example/${longest("terms", 120)}.

1. The work is yours.
2. You may give it.

| Right | Given | Lasts | Where | Can be passed on |
| --- | --- | --- | --- | --- |
| Copyright | Non-exclusively | Indefinitely | Everywhere | Unconditionally |

\`\`\`
Signed-off-by: ${person} <contributor@${domain}>
\`\`\``;

const fields = [
  { key: "fullName", label: "Full name", required: true },
  { key: "email", label: "E-mail address", type: "email" },
  { key: "address", label: "Postal address", type: "paragraph", description: "With the country." },
  { key: "role", label: "Role", type: "choice", options: ["Staff", longest("Volunteer", 90)] },
  { key: "news", label: longest("Send me news", 120), type: "checkbox" },
];

async function call(session: APIRequestContext, method: string, path: string, data?: unknown) {
  const response = await session.fetch(`/api${path}`, { method, data });
  expect(response.ok(), `${method} ${path}: ${await response.text()}`).toBe(true);
  return (await response.json()).data;
}

const get = (session: APIRequestContext, path: string) => call(session, "GET", path);
const post = (session: APIRequestContext, path: string, data: unknown = {}) =>
  call(session, "POST", path, data);

/** Gives every page something to show, through the REST API and the sandbox. */
export async function fill({ url, sandbox }: Instance) {
  const open = () => request.newContext({ baseURL: url, extraHTTPHeaders: { origin: url } });
  async function signIn(login: string, email = `${login}@users.example`) {
    const author = await sandbox.createUser({ login, name: person, emails: [{ email }] });
    const session = await open();
    await session.get(`/auth/github?login=${login}`);
    return Object.assign(session, { login, author });
  }
  async function linkMailedTo(address: string) {
    const mail = async () => (await sandbox.mail()).find(({ to }) => to.includes(address));
    await expect.poll(mail).toBeDefined();
    return /\/(auth\/link|invitations)\/[\w-]+/.exec((await mail()).text)[0];
  }

  const maintainer = await signIn(longest("maintainer", 39));
  const signer = await signIn(longest("signer", 39));
  const newcomer = await signIn(longest("newcomer", 39));
  const manager = await signIn(longest("manager", 39), `manager@${domain}`);
  const employee = await signIn(longest("employee", 39), `employee@${domain}`);
  const admin = await open();
  await admin.get("/auth/github?login=sandbox-admin");

  await sandbox.createOrg({ login: owner, owners: [maintainer.login], teams: { core: [] } });
  await sandbox.createOrg({ login: "receiving-org", owners: [maintainer.login] });
  await sandbox.createRepo({ owner: "receiving-org", name: "tool" });
  for (const name of [repo, "gadget", "spare"]) await sandbox.createRepo({ owner, name });
  await expect.poll(() => get(maintainer, `/orgs/${owner}/repositories`)).toHaveLength(3);

  const A = `/agreements/${owner}/${repo}`;
  const group = `/agreements/${owner}/~tools`;
  await post(maintainer, "/agreements", { owner, repo, text, corporateText: text, fields });
  await post(maintainer, "/agreements", {
    owner,
    repo: "~tools",
    name: "Developer tools",
    repositories: ["gadget"],
    text,
  });
  await post(maintainer, "/agreements", {
    owner,
    repo: "~all",
    name: longest("Given ", 100),
    text,
    fields,
  });
  await post(manager, `/agreements/${owner}/~all/signatures`, {
    version: "1.0",
    agree: true,
    fields: { fullName: person },
  });
  const given = await post(maintainer, `/agreements/${owner}/~all/transfer`, {
    to: "receiving-org",
  });
  await post(maintainer, `/transfers/${given.id}/accept`, { repo: "~given", repositories: [] });
  const changelog = longest("Adds a closing line. ", 200);
  await call(maintainer, "PUT", A, { text: `${text}\n\nThank you.`, changelog });
  const transfer = await post(maintainer, `${group}/transfer`, { to: "receiving-org" });
  for (const exclusion of [
    { type: "members" },
    { type: "team", value: "core" },
    { type: "user", value: maintainer.login },
    { type: "pattern", value: "sample-ci-*" },
  ]) {
    await post(maintainer, `${A}/exclusions`, exclusion);
  }

  const stranger = { name: person, email: `unlinked@${domain}` };
  for (const [opener, ...others] of [[newcomer, signer.author, stranger], [signer], [employee]]) {
    const { login, author } = opener as typeof signer;
    const commits = [author, ...others].map((one) => ({ author: one as typeof stranger }));
    const title = longest("Mend the ", 150);
    await sandbox.openPull(`${owner}/${repo}`, { opener: login, title, commits });
  }

  const answers = { fullName: person, email: `signer@${domain}`, role: "Staff", news: true };
  const signing = { version: "1.1", agree: true, fields: answers };
  const signature = await post(signer, `${A}/signatures`, signing);
  const [{ id: agreementId }] = await get(signer, "/account/agreements");
  await post(signer, `/account/agreements/${agreementId}/erasure`);
  const paper = { name: person, email: `paper@${domain}`, signedAt: "2024-01-31" };
  await post(maintainer, `${A}/signatures/manual`, paper);

  const { company } = await post(manager, `${A}/signatures`, {
    version: "1.0",
    agree: true,
    company: { name: longest("Globex ", 120), title: "Director", domains: [domain] },
  });
  const message = longest("I work on the ", 200);
  await post(newcomer, `${A}/companies/${company.id}/requests`, { kind: "listing", message });
  await post(manager, `/companies/${company.id}/managers`, { person: employee.login });

  const ask = (name: string, email: string) =>
    post(employee, `${A}/signatory-requests`, { company: { name }, email, message });
  const signatoryRequest = await ask(longest("Initech ", 120), "counsel@initech.example");
  await ask("Umbrella", "counsel@umbrella.example");
  const signatory = await open();
  await signatory.post(await linkMailedTo("counsel@initech.example"), { form: {} });

  for (const email of [`manager@${domain}`, `invited@${domain}`]) {
    await post(maintainer, `/orgs/${owner}/invitations`, { email, role: "member" });
  }
  const invitations = async () =>
    (await sandbox.mail()).filter((mail) => mail.text.includes("/invitations/"));
  await expect.poll(invitations).toHaveLength(2);
  const own = (await invitations()).find(({ to }) => to.includes("manager@"));
  await post(manager, "/invitations/accept", { token: /invitations\/([\w-]+)/.exec(own.text)[1] });
  const [member] = await get(maintainer, `/orgs/${owner}/members`);

  async function upload(rows: string[]) {
    const buffer = Buffer.from(["login,name,email,date", ...rows].join("\n"));
    const file = { name: `${longest("signers", 80)}.csv`, mimeType: "text/csv", buffer };
    const response = await maintainer.post(`${A}/admin/import`, { multipart: { file } });
    return new URL(response.url()).pathname;
  }

  await expect.poll(() => get(maintainer, `${A}/pull-requests`)).toHaveLength(3);
  const anonymous = await open();
  return {
    sessions: { anonymous, maintainer, signer, newcomer, manager, employee, signatory, admin },
    upload,
    agreement: A,
    owner,
    repo,
    agreementId,
    pullUrl: (await sandbox.pull(`${owner}/${repo}`, 1)).url,
    signatureId: signature.id,
    companyId: company.id,
    transferId: transfer.id,
    holdingId: (await get(maintainer, "/former-agreements"))[0].id,
    memberId: member.id,
    signatoryRequestId: signatoryRequest.id,
    deliveryId: (await get(admin, "/admin/deliveries"))[0].id,
    invitation: await linkMailedTo(`invited@${domain}`),
    signInLink: await linkMailedTo("counsel@umbrella.example"),
    preview: await upload([`,${person},old@${domain},2024-03-05`, ",Nobody,,never"]),
  };
}
