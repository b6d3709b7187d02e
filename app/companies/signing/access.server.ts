import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { readAgreement } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { locateAgreement } from "~/agreements/find.server";
import { getCurrentVersion, type Version } from "~/agreements/versions.server";
import { identify, type Context, type HasDb } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { spend } from "~/platform/rate-limits.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { corporateSignatures } from "~/signatures/fragments.server";
import { noSuchCompany, type ApprovedList, type Company } from "../access.server";
import { auditCompany, createCompany, openList } from "../change.server";
import { comparableName } from "../labels";
import { isManagerBroughtIn } from "../sight/sight.server";

/** The companies for which the caller may act under this agreement. */
export async function listOwnCompanies(context: Context, agreement: Agreement): Promise<Company[]> {
  if (!context.actor || !keyReaches(context, agreement.accountId)) return [];
  const { rows } = await sql<Company>`
    select distinct companies.id, name from company_managers m
    join companies on companies.id = m.company_id
    where user_id = ${context.actor.userId} and (m.agreement_id = ${agreement.id}
      or m.agreement_id is null and not exists (select from approved_lists l
        where l.company_id = m.company_id and l.agreement_id = ${agreement.id} and appointed_only))
    order by name, companies.id`.execute(context.db);
  return rows;
}

/** Like `readAgreement`; but managers who were brought in, perhaps by mail, need no access. */
export async function readCorporateAgreement(
  context: Context,
  address: AgreementAddress,
): Promise<Agreement> {
  try {
    return (await readAgreement(context, address)).agreement;
  } catch (error) {
    const { agreement, repository } = (await locateAgreement(context, address)) ?? {};
    // The address of a repository under a wider agreement would tell them that it exists.
    const isOwnAddress = !repository || repository.id === agreement?.repositoryId;
    const isLive = agreement && !agreement.deletedAt;
    if (isLive && isOwnAddress && (await isManagerBroughtIn(context, agreement))) return agreement;
    throw error;
  }
}

/** For anything that the caller does under the agreement in a company's name, or asks of one. */
export async function requireCorporateAgreement(
  context: Context,
  address: AgreementAddress,
): Promise<Agreement> {
  requireActor(context);
  const agreement = await readCorporateAgreement(context, address);
  if (!keyReaches(context, agreement.accountId)) {
    throw new Refusal("forbidden", "This API key is limited to another organisation.");
  }
  return agreement;
}

export async function requireCorporateText(scope: HasDb, agreement: Agreement): Promise<Version> {
  const version = await getCurrentVersion(scope, agreement.id, "corporate");
  if (version) return version;
  throw new Refusal(
    "conflict",
    "This agreement has no text for companies. Sign it as an individual, or ask its maintainers to publish one.",
  );
}

/** A name can be corrected until a signature rests on it. */
export async function confirmName(
  tx: Context,
  list: ApprovedList,
  name: string,
): Promise<ApprovedList> {
  const { id } = list.company;
  const stored = await tx.db
    .selectFrom("companies")
    .select([
      "name",
      sql<boolean>`exists (select from ${corporateSignatures} s where company_id = ${id})`.as(
        "hasSigned",
      ),
    ])
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  if (comparableName(stored.name) === comparableName(name) && stored.hasSigned) return list;
  if (stored.hasSigned) {
    throw invalidField(
      "company.name",
      `This company has signed as “${stored.name}”. Use that name.`,
    );
  }
  if (stored.name === name) return list;
  await tx.db.updateTable("companies").set({ name }).where("id", "=", id).execute();
  await auditCompany(tx, list, "company.renamed", {
    before: { name: stored.name },
    after: { name },
  });
  return { ...list, company: { id, name } };
}

/**
 * The caller's own company, held until the transaction ends, or else a new one that they manage.
 * A stranger's company of the same name is neither joined nor an obstacle.
 */
export async function chooseCompany(
  tx: Context,
  agreement: Agreement,
  { id, name }: { id?: number; name: string },
): Promise<ApprovedList> {
  const actor = requireActor(tx);
  // A form that is sent twice must not make two companies.
  await lock(tx, `companies-of:${actor.userId}`);
  const own = (await listOwnCompanies(tx, agreement)).find((company) =>
    id === undefined ? comparableName(company.name) === comparableName(name) : company.id === id,
  );
  if (own) {
    await lock(tx, `company:${own.id}`);
    return confirmName(tx, await openList(tx, { company: own, agreement }), name);
  }
  if (id !== undefined) throw noSuchCompany();
  await spend(tx, { name: "new-company", key: actor.userId, points: 30, seconds: 3_600 });
  const list = await createCompany(tx, agreement, { name, enteredByMaintainer: false });
  await tx.db
    .insertInto("companyManagers")
    .values({ companyId: list.company.id, userId: actor.userId })
    .execute();
  await auditCompany(tx, list, "company.manager-added", { after: { who: identify(actor) } });
  return list;
}
