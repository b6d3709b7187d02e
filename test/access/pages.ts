import {
  contributors,
  everyone,
  get,
  inert,
  maintainers,
  manager,
  nobody,
  offline,
  onceApproved,
  onceDeleted,
  onceRevoked,
  operator,
  organizationAdmins,
  owners,
  readers,
  roleHolders,
  row,
  SIGNATURE_FILE,
  signedIn,
  signer,
  signing,
  staff,
  withNoOffer,
  withoutRole,
} from "./row";

const A = "/agreements/{owner}/{repo}";
const M = `${A}/admin`;
const O = "/orgs/{owner}";
const C = "/companies/{company}";
const L = `${C}/agreements/{agreement}`;

/** A row for each intent: its form's values, or those and the row's options. */
const post = (allowed, path, intents) =>
  Object.entries(intents).map(([intent, entry]) => {
    const [values, options] = [entry].flat();
    return row(`POST ${path}`, allowed, { intent, ...values }, options);
  });

const forCompany = (name) => ({
  "company.name": name,
  "company.title": "Counsel",
  "company.signatoryName": "Sample Counsel",
});
const paper = { ...forCompany("Paper Mill"), signedOn: "2024-01-31" };
const revision = { text: "# Revised", change: "editorial" };
const invitation = { id: "{managerInvitation}" };
const deleted = { owner: "{owner}", repo: "~{agreement}" };

const site = [
  ...get(
    everyone,
    "/",
    "/why-cla",
    "/terms",
    "/privacy",
    "/verify",
    "/api/docs",
    "/.well-known/jwks.json",
  ),
  row("POST /verify", everyone, { receipt: "{receipt}" }, inert),
  row("GET /*", nobody),
  row("POST /*", nobody, {}),
  row("GET /preview", nobody, undefined, { refusal: 405 }),
  row("POST /preview", signedIn, { text: "# Terms" }, inert),

  ...get(
    everyone,
    "/auth/github",
    "/auth/sign-in",
    "/auth/sign-out",
    "/auth/email",
    "/auth/link/{linkToken}",
  ),
  row("GET /auth/github/callback?code=guessed&state=guessed", nobody),
  row("POST /auth/sign-out", everyone, {}),
  row("POST /auth/email", everyone, { email: "someone@mail.example" }),
  row("POST /auth/link/{linkToken}", everyone, {}),
  row("GET /invitations/{invitationToken}", everyone),
  row("POST /invitations/{invitationToken}", withoutRole(everyone), {}, { refusal: 409 }),

  ...get(signedIn, "/account", "/account/data.json", "/account/keys"),
  ...post(signer, "/account", { withdraw: { agreementId: "{agreement}" } }),
  ...post([...signer, ...manager], "/account", { erase: { agreementId: "{agreement}" } }),
  ...post(signedIn, "/account/keys", { create: { name: "Script", access: "read" } }),
  ...post(signer, "/account/keys", { revoke: { id: "{key}" } }),
  ...get(
    [...staff, ...signer],
    "/signatures/{signature}/receipt.jws",
    "/signatures/{signature}/receipt.pdf",
  ),
  ...get([...staff, ...manager], "/signatures/{corporate}/receipt.jws"),
];

const agreements = [
  ...get(signedIn, "/agreements", "/agreements/new"),
  ...post(maintainers, "/agreements", { restore: [deleted, onceDeleted] }),
  ...post(operator, "/agreements", { purge: [deleted, onceDeleted] }),
  // The form comes back with the refusal on it, so that the text is not lost.
  row(
    "POST /agreements/new",
    maintainers,
    { owner: "{owner}", repo: "{repo}", text: "# Terms" },
    { ...onceDeleted, refusal: 422 },
  ),
  ...get(
    roleHolders,
    "/transferred/{holding}",
    "/transferred/{holding}/export.csv",
    "/transferred/{holding}/export.json",
  ),
  ...get(["rival"], "/transfers/{transfer}"),
  ...post(["rival"], "/transfers/{transfer}", {
    accept: { scope: "repository", repo: "spare" },
    decline: {},
  }),

  ...get(readers, A, `${A}/history`, `${A}/agreement.pdf`),
  ...get(contributors, `${A}/signed`),
  ...post(contributors, A, { sign: signing, recheck: { pull: "{pull}" } }),
  ...post(contributors, `${A}/signed`, { recheck: { pull: "{pull}" } }),

  ...get(
    staff,
    M,
    `${M}/audit`,
    `${M}/audit.csv`,
    `${M}/erasures`,
    `${M}/exclusions`,
    `${M}/export.csv`,
    `${M}/export.json`,
    `${M}/mail`,
    `${M}/pull-requests`,
    `${M}/pull-requests/{repository}/{pull}`,
    `${M}/signatures`,
    `${M}/signatures/{signature}`,
  ),
  ...get(
    maintainers,
    `${M}/text`,
    `${M}/fields`,
    `${M}/settings`,
    `${M}/signatures/new`,
    `${M}/import`,
    `${M}/import/{import}`,
    `${M}/import/{import}/rejected.csv`,
  ),
  row(`POST ${M}/mail`, staff, { frequency: "daily" }),
  ...post(maintainers, `${M}/text`, { review: [revision, inert], publish: revision }),
  // It only sends back what was typed.
  ...post(everyone, `${M}/text`, { edit: [revision, inert] }),
  ...post(maintainers, `${M}/fields`, {
    add: { kind: "individual", label: "Phone" },
    update: { field: "{field}", label: "Group" },
    move: { field: "{field}", direction: "down" },
    switch: { field: "{field}" },
    remove: { field: "{field}" },
  }),
  ...post(maintainers, `${M}/settings`, {
    general: { name: "Renamed" },
    "cancel-transfer": {},
    delete: {},
    restore: [{}, onceDeleted],
  }),
  ...post(owners, `${M}/settings`, { "offer-transfer": [{ to: "globex" }, withNoOffer] }),
  ...post(organizationAdmins, "/agreements/{owner}/{group}/admin/settings", {
    repositories: { repositories: ["gadget", "widget"] },
  }),
  ...post(maintainers, `${M}/exclusions`, {
    add: { type: "pattern", value: "robot-*" },
    remove: { id: "{exclusion}" },
    automatic: { allowAiAuthors: true },
  }),
  ...post(maintainers, `${M}/erasures`, {
    grant: { id: "{erasure}" },
    decline: { id: "{erasure}", reason: "A dispute." },
  }),
  row(`POST ${M}/signatures/new`, maintainers, offline),
  ...post(maintainers, `${M}/signatures/{signature}`, { revoke: {}, reinstate: [{}, onceRevoked] }),
  row(`POST ${M}/import`, maintainers, { file: new File([SIGNATURE_FILE], "signers.csv") }),
  ...post(maintainers, `${M}/import/{import}`, {
    reread: {},
    header: { firstRow: "header" },
    confirm: {},
    discard: {},
  }),
  row(`POST ${M}/pull-requests`, maintainers, {}),
  ...post(maintainers, `${M}/pull-requests/{repository}/{pull}`, {
    recheck: {},
    override: { headSha: "{headSha}", reason: "A typo" },
  }),
];

const companies = [
  ...get(readers, `${A}/company`),
  ...get(
    contributors,
    `${A}/company/ask?company={company}`,
    `${A}/company/send?name=Newco`,
    `${A}/company/sign?name=Newco`,
  ),
  ...post(signer, `${A}/company`, {
    acknowledge: [{ id: "{company}" }, { ...onceApproved, refusal: 409 }],
  }),
  row(`POST ${A}/company/ask`, contributors, { companyId: "{company}", kind: "listing" }),
  row(`POST ${A}/company/send`, contributors, {
    "company.name": "Newco",
    email: "counsel@mail.example",
  }),
  row(`POST ${A}/company/sign`, contributors, {
    ...signing,
    ...forCompany("Newco"),
    authority: true,
  }),

  ...get(
    staff,
    `${M}/companies`,
    `${M}/companies/{company}`,
    `${M}/companies/{company}/contributors`,
  ),
  ...post(maintainers, `${M}/companies`, { settings: { employeesAcknowledge: true }, paper }),
  ...post(maintainers, `${M}/companies/{company}`, {
    approve: { id: "{corporate}" },
    revoke: { id: "{corporate}" },
    domain: { id: "{rule}", decision: "approve" },
    appoint: { person: "counsel@mail.example" },
    paper: { ...paper, ...forCompany("Hooli"), "company.id": "{unsignedCompany}" },
  }),

  ...get(signedIn, "/companies"),
  ...post(signer, "/companies", { accept: invitation, decline: invitation }),
  ...get(manager, C, `${C}/history`, `${C}/managers`, `${C}/requests`),
  // Maintainers see which company covers whom, though not inside the company's own pages.
  ...[L, `${L}/contributors`].map((path) =>
    row(`GET ${path}`, manager, undefined, { dataAlsoFor: staff }),
  ),
  ...get([...manager, ...staff], `${L}/contributors.csv`),
  ...post(manager, L, {
    add: { type: "email", values: "new@mail.example" },
    remove: { id: "{rule}" },
  }),
  ...post(manager, `${L}/contributors`, { "shut-out": { id: "{signerAccount}" } }),
  ...post(manager, "/companies/{unsignedCompany}/agreements/{agreement}", {
    withdraw: { id: "{signatoryRequest}" },
  }),
  ...post(manager, `${C}/managers`, {
    invite: { person: "counsel@mail.example" },
    remove: { id: "{managerInvitation}" },
  }),
  row(`POST ${C}/requests`, manager, { id: "{request}", decision: "approve" }),
  ...get(signer, "/companies/sign/{signatoryRequest}"),
  ...post(signer, "/companies/sign/{signatoryRequest}", {
    sign: { ...signing, ...forCompany("Hooli"), authority: true },
    decline: {},
  }),
];

const confirmed = { step: 2, go: "confirm" };
const onboarding = { scope: "chosen", chosen: "{repositoryId}", template: "own", text: "# Terms" };

const organizations = [
  ...get(signedIn, "/orgs"),
  row("POST /orgs", signedIn, {}, inert),
  ...get(staff, O, `${O}/repositories`, `${O}/repair`),
  ...get(roleHolders, `${O}/members`, `${O}/audit`, `${O}/audit.csv`),
  ...get(maintainers, `${O}/onboard`, `${O}/remove`),
  ...post(staff, O, { refresh: {}, layout: [{ layout: "list" }, inert] }),
  row(`POST ${O}/repositories`, staff, {}),
  ...post(staff, `${O}/repair`, { refresh: {} }),
  ...post(maintainers, `${O}/repair`, { confirm: { repository: "{repositoryId}" } }),
  row(
    `POST ${O}/onboard`,
    maintainers,
    { ...confirmed, ...onboarding },
    { ...onceDeleted, refusal: 422 },
  ),
  row(`POST ${O}/remove`, maintainers, { ...confirmed, chosen: "{agreement}" }, { refusal: 422 }),

  ...get(organizationAdmins, `${O}/members/{membership}`),
  ...get(owners, `${O}/members/{ownership}`),
  row(`POST ${O}/members/{membership}`, organizationAdmins, { role: "admin" }),
  row(`POST ${O}/members/{membership}`, owners, { role: "owner" }),
  row(`POST ${O}/members/{ownership}`, owners, { role: "member" }),
  ...post(organizationAdmins, `${O}/members`, {
    invite: { email: "new@mail.example", role: "admin" },
    revoke: { id: "{invitation}" },
    remove: { id: "{membership}" },
  }),
  ...post(owners, `${O}/members`, {
    invite: { email: "new@mail.example", role: "owner" },
    remove: { id: "{ownership}" },
  }),
];

const allow = { login: "umbrella" };
const app = { appId: 1, clientId: "a", clientSecret: "b", privateKey: "c", webhookSecret: "d" };

const instance = [
  ...get(
    operator,
    "/admin",
    "/admin/accounts",
    "/admin/admins",
    "/admin/audit",
    "/admin/audit.csv",
    "/admin/deliveries",
    "/admin/deliveries/{delivery}",
    "/admin/deliveries/{delivery}/payload.json",
    "/admin/installations",
    "/admin/jobs",
  ),
  ...post(operator, "/admin", { allow }),
  // The operator cannot read the private repository on GitHub.
  ...post(({ isPrivate }) => (isPrivate ? nobody : operator), "/admin", {
    probe: [{ url: "{github}/{owner}/{repo}/pull/{pull}" }, { ...inert, refusal: 422 }],
  }),
  ...post(operator, "/admin/installations", { allow }),
  ...post(operator, "/admin/accounts", {
    allow,
    disallow: { login: "globex" },
    "allow-all": { allowAll: true },
  }),
  ...post(operator, "/admin/admins", { add: { login: "stranger" }, remove: { id: "{deputy}" } }),
  ...post(operator, "/admin/jobs", {
    retry: { id: "{job}" },
    "retry-all": {},
    discard: { id: "{job}" },
  }),
  row("POST /admin/deliveries/{delivery}", operator, {}),

  // This instance is set up, so the wizard is closed to all.
  ...get(operator, "/setup", "/setup/install"),
  ...get(
    nobody,
    "/setup/{linkToken}",
    "/setup/callback?code=a&state=b",
    "/setup/claim?state=b",
    "/setup/existing",
    "/setup/register",
  ),
  row("POST /setup", nobody, { owner: "user" }),
  row("POST /setup/existing", nobody, app),
  ...get(everyone, "/setup/installed"),
  row("POST /setup/installed", operator, allow),
];

export const pageRows = [...site, ...agreements, ...companies, ...organizations, ...instance];
