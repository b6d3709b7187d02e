import { sql } from "kysely";
import { inviteLink, join } from "~/access/testing/people";
import { linkIn } from "~/companies/testing/company";
import { commitBy, startProject } from "../project";
import { keepBaseline } from "./baseline";
import { SIGNATURE_FILE, signing } from "./row";

/** Only the private repository has these words: in its name, its agreement's name and its texts. */
export const PRIVATE_WORDS = [/vault/i, /confidential/i];
/** It is in the records of both agreements: answers, lists, exclusions, requests, invitations. */
export const RECORD_WORD = /classified/i;

/** It is in everything that people type, and no page may hold it as it is. */
export const MARKUP = '"><i data-typed>';

const typed = (text) => `${text} ${MARKUP}`;

/** Puts records in place of each `{name}`. A value that is nothing else keeps the record's type. */
export function fill(template, records) {
  const valueOf = (_, name) => {
    if (name in records) return records[name];
    throw new Error(`The world has no record called ${name}.`);
  };
  if (typeof template === "string") {
    const whole = /^\{(\w+)\}$/.exec(template);
    return whole ? valueOf(...whole) : template.replace(/\{(\w+)\}/g, valueOf);
  }
  if (Array.isArray(template)) return template.map((item) => fill(item, records));
  if (template?.constructor !== Object) return template;
  return Object.fromEntries(
    Object.entries(template).map(([name, value]) => [name, fill(value, records)]),
  );
}

async function call(visitor, request, body) {
  const { error, data } = await visitor.api(...request.split(" "), body);
  if (error) throw new Error(`${request}: ${JSON.stringify(error)}`);
  return data;
}

async function gatherPeople(app) {
  const { github, drain, signIn, maintainer: owner } = app;
  for (const [login, owners] of [
    ["globex", ["rival"]],
    ["umbrella", ["maintainer"]],
  ]) {
    await github.createOrg({ login, owners });
  }
  await github.createRepo({ owner: "globex", name: "gizmo" });
  await github.createRepo({ owner: "globex", name: "spare" });
  await github.createRepo({ owner: "acme", name: "gadget" });
  await github.createRepo({ owner: "acme", name: "vault", private: true });
  const people = { owner, anonymous: await app.anonymous() };
  for (const login of ["signer", "manager", "leaver", "repository-admin"]) {
    await github.createUser({
      login,
      name: typed(login),
      emails: [{ email: `${login}@mail.example` }],
    });
    await github.setCollaborator("acme/vault", login, login.endsWith("admin") ? "admin" : "read");
  }
  await github.setCollaborator("acme/widget", "repository-admin", "admin");
  await drain();
  for (const login of ["signer", "manager", "leaver", "stranger", "operator", "deputy", "rival"]) {
    people[login] = await signIn(login);
  }
  people.repositoryAdmin = await signIn("repository-admin");
  people.admin = await join(app, "org-admin", "admin");
  people.member = await join(app, "org-member", "member");
  people.colleague = await join(app, "colleague", "member");
  people.coOwner = await join(app, "co-owner", "owner");
  people.formerAdmin = await join(app, "former-admin", "admin");
  await app.services.db
    .updateTable("users")
    .set({ isInstanceAdmin: true })
    .where("accountId", "in", [people.operator.id, people.deputy.id])
    .execute();
  return people;
}

function publish(visitor, owner, repo, word, rest = {}) {
  return call(visitor, "POST /api/agreements", {
    owner,
    repo,
    text: typed(`# ${word} terms`),
    corporateText: typed(`# ${word} corporate terms`),
    fields: [{ label: "Team" }, { label: typed("City"), description: typed("Where") }],
    ...rest,
  });
}

/** An agreement with one record of every kind. */
async function furnish(app, people, repo, word) {
  const { owner, signer, manager, leaver } = people;
  const A = `/api/agreements/acme/${repo}`;
  const first = async (visitor, path) => (await call(visitor, `GET ${path}`))[0].id;
  const { id: agreement } = await publish(owner, "acme", repo, word);
  await call(owner, `PATCH ${A}/settings`, { name: typed(word), companiesNeedApproval: true });
  await call(owner, `POST ${A}/transfer`, { to: "umbrella" });

  const sign = (visitor, rest) => call(visitor, `POST ${A}/signatures`, { ...signing, ...rest });
  const signature = await sign(signer, { fields: { team: typed("Classified") } });
  await sign(leaver);
  await call(leaver, `POST /api/account/agreements/${agreement}/erasure`);

  const corporate = await sign(manager, {
    company: { name: typed("Initech"), title: typed("Director") },
  });
  const C = `/api/companies/${corporate.company.id}`;
  const addRule = async (type, value) =>
    (await call(manager, `POST ${C}/agreements/${agreement}/rules`, { type, values: [value] }))[0];
  await addRule("user", "signer");
  await call(leaver, `POST ${A}/companies/${corporate.company.id}/requests`, {
    kind: "listing",
    message: typed("Classified"),
  });
  const asked = await call(manager, `POST ${A}/signatory-requests`, {
    company: { name: "Hooli" },
    email: "signer@mail.example",
    message: typed("Classified"),
  });

  const upload = await owner.submit(`/agreements/acme/${repo}/admin/import`, {
    file: new File([SIGNATURE_FILE], typed("Classified")),
  });
  const pull = await app.openPull(leaver, {
    repo: `acme/${repo}`,
    title: typed("Classified"),
    commits: [commitBy({ name: typed("Classified"), email: "classified@mail.example" })],
  });
  const exclusion = { type: "pattern", value: "classified-*" };
  return {
    owner: "acme",
    repo,
    repository: repo,
    repositoryId: (await call(owner, `GET /api/orgs/acme/repositories?q=${repo}`))[0].id,
    agreement,
    signature: signature.id,
    corporate: corporate.id,
    company: corporate.company.id,
    signerAccount: signer.id,
    rule: (await addRule("domain", "classified.example")).id,
    request: await first(manager, `${C}/requests`),
    unsignedCompany: asked.companyId,
    signatoryRequest: asked.id,
    field: await first(owner, `${A}/fields`),
    erasure: await first(owner, `${A}/erasures`),
    exclusion: (await call(owner, `POST ${A}/exclusions`, exclusion)).id,
    import: Number(upload.path.split("/").at(-1)),
    github: app.sandbox.url,
    pull: pull.number,
    headSha: pull.headSha,
  };
}

/** The records that belong to neither agreement. */
async function furnishInstance(app, people, company) {
  const { owner, manager, operator } = people;
  const { db } = app.services;
  await publish(owner, "acme", "~given", "Given", { repositories: ["gadget"] });
  await call(manager, "POST /api/agreements/acme/~given/signatures", {
    ...signing,
    fields: { team: typed("Classified") },
  });
  const given = await call(owner, "POST /api/agreements/acme/~given/transfer", { to: "umbrella" });
  await call(owner, `POST /api/transfers/${given.id}/accept`, { repo: "~all" });
  await publish(owner, "acme", "~tools", "Shared", { repositories: ["gadget"] });
  const transfer = await call(owner, "POST /api/agreements/acme/~tools/transfer", { to: "globex" });
  await call(manager, `POST /api/companies/${company}/managers`, { person: "signer" });
  await call(operator, "POST /api/admin/accounts", { login: "globex" });
  const invitationLink = await inviteLink(app, owner, "classified@mail.example", "member");
  const mail = (await app.github.mail()).findLast(({ text }) => text.includes("/auth/link/"));
  const { rows } =
    await sql`select id from graphile_worker.add_job('prune', job_key := 'sample')`.execute(db);
  await sql`select graphile_worker.permanently_fail_jobs(
    array[${rows[0].id}::bigint], 'A sample failure')`.execute(db);
  const ties = await call(people.signer, "GET /api/account/companies");
  return {
    group: "~tools",
    transfer: transfer.id,
    holding: (await call(owner, "GET /api/former-agreements"))[0].id,
    managerInvitation: ties.invitations[0].id,
    membership: people.colleague.memberId,
    ownership: people.coOwner.memberId,
    invitation: (await call(owner, "GET /api/orgs/acme/invitations"))[0].id,
    invitationToken: invitationLink.split("/").at(-1),
    linkToken: linkIn(mail).split("/").at(-1),
    job: Number(rows[0].id),
    delivery: (await call(operator, "GET /api/admin/deliveries"))[0].id,
    deputy: people.deputy.context.actor.userId,
  };
}

/** Two tenants, a public and a private agreement, and someone in each role. */
export async function startWorld(onEnd) {
  const app = await startProject({ agreement: null, onEnd });
  const people = await gatherPeople(app);
  const { owner, rival, formerAdmin, signer } = people;
  const open = await furnish(app, people, "widget", "Open");
  const closed = await furnish(app, people, "vault", "Confidential");
  const { id: agreement } = await publish(rival, "globex", "gizmo", "Rival");
  const { company } = await call(rival, "POST /api/agreements/globex/gizmo/signatures", {
    ...signing,
    company: { name: "Globex", title: "Director" },
  });
  const shared = await furnishInstance(app, people, open.company);

  const keyOf = (visitor, options) =>
    call(visitor, "POST /api/account/keys", { name: typed("Script"), access: "write", ...options });
  const keys = {
    readOnlyKey: await keyOf(owner, { access: "read" }),
    keyForElsewhere: await keyOf(owner, { organization: "umbrella" }),
    formerAdminsKey: await keyOf(formerAdmin),
  };
  await call(owner, `DELETE /api/orgs/acme/members/${formerAdmin.memberId}`);
  shared.key = (await keyOf(signer)).id;
  shared.receipt = await (await signer.fetch(`/signatures/${open.signature}/receipt.jws`)).text();
  // A key's first use is written down, which would pass for the work of a refused request.
  await sql`update api_keys set last_used_at = now() + interval '1 day'`.execute(app.services.db);

  return {
    url: app.url,
    baseline: await keepBaseline(app.services.db),
    credentials: Object.fromEntries([
      ...Object.entries(people).map(([name, { cookie }]) => [name, { cookie }]),
      ...Object.entries(keys).map(([name, key]) => [
        name,
        { authorization: `Bearer ${key.token}` },
      ]),
    ]),
    places: {
      public: { ...shared, ...open, isPrivate: false },
      private: { ...shared, ...closed, isPrivate: true },
    },
    /** The rival's own addresses, under which to try acme's ids. */
    rivalHome: { owner: "globex", repo: "gizmo", company: company.id, agreement },
    prepare: (request, body, place) => call(owner, fill(request, place), body),
  };
}
