import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { rightsOver } from "~/agreements/access.server";
import { selectAgreements } from "~/agreements/find.server";
import type { Context, HasDb } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { hasActed } from "./fragments.server";
import { asKnownToCaller, type KnownAgreement } from "./sight/sight.server";

/**
 * In a query of `signatures`: the account that proved a record's address, if maintainers may know
 * it. They can record any address, and must not learn whose it is from a sign-in made elsewhere.
 */
export const knownHolderId = sql<number | null>`case when signatures.holder_id is null then null
  when signatures.origin @> '{"namesHolder": true}'
    or ${hasActed(sql`signatures.holder_id`, sql`signatures.agreement_id`)}
  then signatures.holder_id end`;

export type Company = { id: number; name: string };

/** Names a company's approved list under one agreement. */
export type ListKey = { companyId: number; agreementId: number };

export type ApprovedList = { company: Company; agreement: KnownAgreement };

export type ManagedCompany = Company & {
  /** False for someone appointed for single agreements, and for a key limited to an organisation. */
  isWhole: boolean;
  agreementIds: number[];
};

export function keyOf({ company, agreement }: ApprovedList): ListKey {
  return { companyId: company.id, agreementId: agreement.id };
}

/** One wording for "absent" and "not yours". */
export function noSuchCompany(): Refusal {
  return new Refusal(
    "not_found",
    "You manage no company or list at this address. Check the link, or ask one of its CLA managers to add you.",
  );
}

export async function getCompany({ db }: HasDb, id: number): Promise<Company> {
  const query = db.selectFrom("companies").select(["id", "name"]).where("id", "=", id);
  return query.executeTakeFirstOrThrow(noSuchCompany);
}

/** Null unless the caller manages some part of the company. */
export async function findManagedCompany(
  context: Context,
  companyId: number,
): Promise<ManagedCompany | null> {
  const { actor, db } = context;
  if (!actor) return null;
  const mine = { companyId, userId: actor.userId };
  const [whole, lists] = await Promise.all([
    db
      .selectFrom("companyManagers")
      .select("id")
      .where((row) => row.and(mine))
      .where("agreementId", "is", null)
      .executeTakeFirst(),
    db
      .selectFrom("listManagers")
      .innerJoin("agreements", "agreements.id", "listManagers.agreementId")
      .select(["agreements.id", "agreements.accountId"])
      .distinct()
      .where((row) => row.and(mine))
      .execute(),
  ]);
  const isWhole = whole !== undefined && actor.key?.accountId == null;
  const agreementIds = lists
    .filter(({ accountId }) => keyReaches(context, accountId))
    .map(({ id }) => id);
  if (!isWhole && agreementIds.length === 0) return null;
  return { ...(await getCompany(context, companyId)), isWhole, agreementIds };
}

/** Give `agreementId` for a matter of one agreement: some managers manage only that. */
export async function isCompanyManager(
  context: Context,
  companyId: number,
  agreementId?: number,
): Promise<boolean> {
  const company = await findManagedCompany(context, companyId);
  if (!company) return false;
  return agreementId === undefined ? company.isWhole : company.agreementIds.includes(agreementId);
}

export async function requireCompany(context: Context, companyId: number): Promise<ManagedCompany> {
  requireActor(context);
  const company = await findManagedCompany(context, companyId);
  if (!company) throw noSuchCompany();
  return company;
}

/** It checks nobody's rights. */
export async function getList(scope: HasDb, key: ListKey): Promise<ApprovedList> {
  const agreement = await selectAgreements(scope)
    .where("agreements.id", "=", key.agreementId)
    .where("agreements.id", "in", (query) =>
      query
        .selectFrom("approvedLists")
        .select("agreementId")
        .where("companyId", "=", key.companyId),
    )
    .executeTakeFirstOrThrow(noSuchCompany);
  return { agreement, company: await getCompany(scope, key.companyId) };
}

/** For reading a list: its managers, and whoever may read the agreement's records. */
export async function requireReadableList(context: Context, key: ListKey): Promise<ApprovedList> {
  requireActor(context);
  const list = await getList(context, key);
  const mayRead =
    (await isCompanyManager(context, key.companyId, key.agreementId)) ||
    (await rightsOver(context, list.agreement));
  if (!mayRead) throw noSuchCompany();
  return { ...list, agreement: await asKnownToCaller(context, list.agreement) };
}

/** For reading whom a list matches, which tells who contributes to the project. */
export async function requireListInSight(context: Context, key: ListKey): Promise<ApprovedList> {
  const list = await requireReadableList(context, key);
  if (!list.agreement.isHidden) return list;
  throw new Refusal(
    "forbidden",
    "This project is private, and you have no access to it, so its contributors are not shown. Ask its maintainers for access.",
  );
}

/** For changing a list: only its managers, and only while the agreement is live. */
export async function requireManagedList(context: Context, key: ListKey): Promise<ApprovedList> {
  requireActor(context);
  if (!(await isCompanyManager(context, key.companyId, key.agreementId))) throw noSuchCompany();
  const list = await getList(context, key);
  if (list.agreement.deletedAt) {
    throw new Refusal("conflict", "This agreement was deleted, so its list can only be read.");
  }
  return list;
}
