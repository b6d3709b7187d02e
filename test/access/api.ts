import {
  contributors,
  everyone,
  get,
  inert,
  maintainers,
  manager,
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

const A = "/api/agreements/{owner}/{repo}";
const S = `${A}/signatures/{signature}`;
const P = `${A}/pull-requests/{repository}/{pull}`;
const O = "/api/orgs/{owner}";
const C = "/api/companies/{company}";
const L = `${C}/agreements/{agreement}`;
const I = "/api/admin";

/** A row for each request: its body, or that and the row's options. */
const send = (allowed, requests) =>
  Object.entries(requests).map(([request, entry]) => row(request, allowed, ...[entry].flat()));

const company = (name) => ({ name, title: "Counsel", signatoryName: "Sample Counsel" });
const approval = { decision: "approve" };

const agreements = [
  ...get(everyone, "/api/openapi.json", "/api/badge/{owner}/{repo}"),
  row("GET /api/agreements", signedIn),
  // The private agreement is on offer to the organisation that this key is for.
  row("GET /api/transfers", signedIn, undefined, { trusted: ["keyForElsewhere"] }),
  ...get(
    readers,
    A,
    `${A}/check/signer`,
    `${A}/versions`,
    `${A}/versions/1.0`,
    `${A}/versions/1.0/diff`,
    `${A}/agreement.pdf`,
  ),
  ...get(
    staff,
    `${A}/settings`,
    `${A}/fields`,
    `${A}/repositories`,
    `${A}/transfer`,
    `${A}/exclusions`,
    `${A}/pull-requests`,
    P,
    `${A}/audit`,
    `${A}/audit.csv`,
    `${A}/mail`,
  ),
  row(`PUT ${A}/mail`, staff, { frequency: "daily" }),
  ...send(maintainers, {
    "POST /api/agreements": [{ owner: "{owner}", repo: "{repo}", text: "# Terms" }, onceDeleted],
    [`PUT ${A}`]: { text: "# Revised" },
    [`DELETE ${A}`]: {},
    [`POST ${A}/restore`]: [{}, onceDeleted],
    [`PATCH ${A}/settings`]: { commentsEnabled: false },
    [`POST ${A}/versions/review`]: [{ text: "# Revised" }, inert],
    [`POST ${A}/fields`]: { label: "Phone" },
    [`PUT ${A}/fields/{field}`]: { label: "Group" },
    [`PATCH ${A}/fields/{field}`]: { enabled: false },
    [`POST ${A}/fields/{field}/move`]: { direction: "down" },
    [`DELETE ${A}/fields/{field}`]: {},
    [`DELETE ${A}/transfer`]: {},
    [`POST ${A}/exclusions`]: { type: "pattern", value: "robot-*" },
    [`DELETE ${A}/exclusions/{exclusion}`]: {},
    [`POST ${A}/pull-requests/recheck`]: {},
    [`POST ${P}/recheck`]: {},
    [`POST ${P}/override`]: { headSha: "{headSha}", reason: "A typo" },
  }),
  row("POST /api/agreements", organizationAdmins, {
    owner: "{owner}",
    repo: "~all",
    text: "# Terms",
  }),
  row("PUT /api/agreements/{owner}/{group}/repositories", organizationAdmins, {
    repositories: ["gadget", "widget"],
  }),
  row(`POST ${A}/transfer`, owners, { to: "globex" }, withNoOffer),
  row("GET /api/former-agreements", signedIn),
  ...get(roleHolders, "/api/agreements/{owner}/~given/export.json"),
  row(`POST ${A}/purge`, operator, {}, onceDeleted),
  ...get(["rival"], "/api/transfers/{transfer}"),
  ...send(["rival"], {
    "POST /api/transfers/{transfer}/accept": { repo: "spare" },
    "DELETE /api/transfers/{transfer}": {},
  }),
];

const signatures = [
  row(`POST ${A}/signatures`, contributors, signing),
  ...get(staff, `${A}/signatures`, S, `${A}/export.csv`, `${A}/export.json`, `${A}/erasures`),
  ...get([...staff, ...signer], `${S}/receipt.pdf`, `${S}/receipt.jws`),
  ...get(maintainers, `${A}/imports`, `${A}/imports/{import}`),
  row("POST /api/receipts/verify", signedIn, { receipt: "{receipt}" }, inert),
  ...send(maintainers, {
    [`POST ${A}/signatures/manual`]: offline,
    [`DELETE ${S}`]: {},
    [`POST ${S}/reinstate`]: [{}, onceRevoked],
    [`POST ${A}/imports`]: SIGNATURE_FILE,
    [`POST ${A}/imports/{import}/confirm`]: {},
    [`DELETE ${A}/imports/{import}`]: {},
    [`POST ${A}/erasures/{erasure}/grant`]: {},
    [`POST ${A}/erasures/{erasure}/decline`]: { reason: "A dispute." },
  }),
];

const companies = [
  ...get(staff, `${A}/companies`),
  ...get(contributors, `${A}/companies/search?q=ini`),
  ...send(maintainers, {
    [`POST ${A}/signatures/paper`]: { company: company("Paper Mill"), signedOn: "2024-01-31" },
    [`POST ${A}/signatures/{corporate}/approve`]: {},
    [`POST ${A}/companies/{company}/rules/{rule}/decision`]: approval,
    [`POST ${A}/companies/{company}/managers`]: { person: "counsel@mail.example" },
  }),
  ...send(contributors, {
    [`POST ${A}/signatures`]: { ...signing, company: company("Newco") },
    [`POST ${A}/companies/{company}/requests`]: { kind: "listing" },
    [`POST ${A}/signatory-requests`]: { company: { name: "Newco" }, email: "counsel@mail.example" },
  }),
  row(`POST ${A}/signatures`, manager, {
    ...signing,
    company: { ...company("Hooli"), id: "{unsignedCompany}" },
  }),
  row(
    `POST ${A}/companies/{company}/acknowledgement`,
    signer,
    {},
    { ...onceApproved, refusal: 409 },
  ),

  ...get(signedIn, "/api/companies"),
  ...get(manager, `${C}/agreements`, `${C}/managers`, `${C}/requests`, `${C}/history`),
  ...get([...manager, ...staff], L, `${L}/rules`, `${L}/contributors`, `${L}/contributors.csv`),
  ...send(manager, {
    [`POST ${C}/managers`]: { person: "counsel@mail.example" },
    [`DELETE ${C}/managers/{managerInvitation}`]: {},
    [`POST ${C}/requests/{request}/decision`]: approval,
    [`POST ${L}/rules`]: { type: "email", values: ["new@mail.example"] },
    [`DELETE ${L}/rules/{rule}`]: {},
    "DELETE /api/companies/{unsignedCompany}/agreements/{agreement}/signatory-requests/{signatoryRequest}":
      {},
  }),
  ...get(signer, "/api/signatory-requests/{signatoryRequest}"),
  ...send(signer, {
    "POST /api/manager-invitations/{managerInvitation}/accept": {},
    "DELETE /api/manager-invitations/{managerInvitation}": {},
    "POST /api/signatory-requests/{signatoryRequest}/signature": {
      ...signing,
      company: company("Hooli"),
    },
    "DELETE /api/signatory-requests/{signatoryRequest}": {},
  }),
];

const organizations = [
  ...get(signedIn, "/api/orgs"),
  ...get(
    staff,
    `${O}/status`,
    `${O}/status?repository={repositoryId}`,
    `${O}/repositories`,
    `${O}/agreements`,
  ),
  ...get(roleHolders, `${O}/members`, `${O}/owners`, `${O}/audit`, `${O}/audit.csv`),
  ...get(organizationAdmins, `${O}/invitations`),
  row(`POST ${O}/status/refresh`, staff, {}),
  row(`POST ${O}/repair`, maintainers, { repository: "{repositoryId}" }),
  ...send(organizationAdmins, {
    [`PATCH ${O}/members/{membership}`]: { role: "admin" },
    [`DELETE ${O}/members/{membership}`]: {},
    [`POST ${O}/invitations`]: { email: "new@mail.example", role: "admin" },
    [`DELETE ${O}/invitations/{invitation}`]: {},
  }),
  ...send(owners, {
    [`PATCH ${O}/members/{membership}`]: { role: "owner" },
    [`PATCH ${O}/members/{ownership}`]: { role: "member" },
    [`DELETE ${O}/members/{ownership}`]: {},
    [`POST ${O}/invitations`]: { email: "new@mail.example", role: "owner" },
  }),
  row(
    "POST /api/invitations/accept",
    withoutRole(signedIn),
    { token: "{invitationToken}" },
    { refusal: 409 },
  ),
];

const account = [
  ...get(
    signedIn,
    "/api/account",
    "/api/account/data.json",
    "/api/account/agreements",
    "/api/account/companies",
    "/api/account/keys",
  ),
  row("POST /api/account/keys", signedIn, { name: "Script", access: "read" }),
  row("DELETE /api/account/keys/{key}", signer, {}),
  row("POST /api/account/agreements/{agreement}/withdraw", signer, {}),
  row("POST /api/account/agreements/{agreement}/erasure", [...signer, ...manager], {}),
];

const instance = [
  ...get(
    operator,
    `${I}/accounts`,
    `${I}/admins`,
    `${I}/deleted-agreements`,
    `${I}/diagnosis`,
    `${I}/installations`,
    `${I}/queue`,
    `${I}/jobs`,
    `${I}/deliveries`,
    `${I}/deliveries/{delivery}`,
    `${I}/audit`,
    `${I}/audit.csv`,
  ),
  ...send(operator, {
    [`PATCH ${I}/accounts`]: { allowAll: true },
    [`POST ${I}/accounts`]: { login: "umbrella" },
    [`DELETE ${I}/accounts/globex`]: {},
    [`POST ${I}/admins`]: { login: "stranger" },
    [`DELETE ${I}/admins/{deputy}`]: {},
    [`POST ${I}/jobs/retry`]: {},
    [`POST ${I}/jobs/{job}/retry`]: {},
    [`DELETE ${I}/jobs/{job}`]: {},
    [`POST ${I}/deliveries/{delivery}/replay`]: {},
  }),
];

export const apiRows = [
  ...agreements,
  ...signatures,
  ...companies,
  ...organizations,
  ...account,
  ...instance,
];
