import { sql, type RawBuilder } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { getActor, listProvenAddresses } from "~/access/users.server";
import { canSeeAgreement } from "~/agreements/access.server";
import type { Agreement } from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import type { Context } from "~/platform/context";
import { oncePerRequest } from "~/platform/request-memo.server";
import { corporateSignatures } from "~/signatures/fragments.server";
import { findSignedName } from "~/signatures/own-signatures.server";

/*
 * A company's managers and signatories may have no GitHub account, and anyone can become one while
 * a project is public. So they read a private one on the access of whoever brought them in.
 */

/** How many of those GitHub is asked about before giving up. */
const SPONSORS_ASKED = 10;

/** For the `broughtBy` of someone whom the caller makes a manager, of one list or of all. */
export function broughtByCaller(
  context: Context,
  companyId: number,
  agreementId: number | null,
): RawBuilder<number[]> {
  const { userId } = requireActor(context);
  return sql`array(select ${userId}::bigint union select unnest(brought_by) from company_managers
    where company_id = ${companyId} and user_id = ${userId}
      and (agreement_id is null or agreement_id = ${agreementId}::bigint))`;
}

/** Who invited a manager, and who tied their company to the agreement; the latest first. */
async function listSponsorIds(
  context: Context,
  agreementId: number,
  userId: number,
): Promise<number[]> {
  const { accountId } = await getActor(context, userId);
  const addresses = await listProvenAddresses(context, [userId]);
  const { rows } = await sql<{ id: number }>`
    with seats as (
      select m.company_id, m.brought_by, m.created_at, l.company_id is not null as has_list
      from company_managers m
      left join approved_lists l on l.company_id = m.company_id and l.agreement_id = ${agreementId}
      where m.agreement_id is null and user_id = ${userId} and appointed_only is not true
        or m.agreement_id = ${agreementId} and (user_id = ${userId}
          or invited_account_id = ${accountId}::bigint or invited_email = any(${addresses}::text[]))
    ), ties as (
      select company_id, user_id, signed_at as at from ${corporateSignatures} signed
      where agreement_id = ${agreementId}
      union all
      select company_id, requested_by, created_at from signatory_requests
      where agreement_id = ${agreementId} and state <> 'withdrawn'
      union all
      -- Someone may have asked an impostor, whom the maintainers have turned out since.
      select company_id, user_id, created_at from company_requests asked
      where agreement_id = ${agreementId} and not exists (select from ${corporateSignatures} signed
        where company_id = asked.company_id and agreement_id = ${agreementId}
          and revoked_at > asked.created_at)
    )
    select id from (
      select unnest(brought_by) as id, created_at as at from seats where has_list
      union all
      select user_id, at from ties where company_id in (select company_id from seats)
    ) sponsors
    where id <> ${userId} group by id order by max(at) desc limit ${SPONSORS_ASKED}`.execute(
    context.db,
  );
  return rows.map(({ id }) => id);
}

async function canAnySee(
  context: Context,
  agreement: Agreement,
  userIds: number[],
): Promise<boolean> {
  if (!keyReaches(context, agreement.accountId)) return false;
  for (const userId of userIds) {
    // What the request remembers is about its caller.
    const theirs = { ...context, actor: await getActor(context, userId), memo: undefined };
    if (await canSeeAgreement(theirs, agreement)) return true;
  }
  return false;
}

/** Whether the caller manages a company that someone who can see the agreement has brought in. */
export async function isManagerBroughtIn(context: Context, agreement: Agreement): Promise<boolean> {
  if (!context.actor) return false;
  const sponsorIds = await listSponsorIds(context, agreement.id, context.actor.userId);
  return canAnySee(context, agreement, sponsorIds);
}

/** Whether this manager may read the agreement, and so show it to a signatory. */
export async function mayBringIn(
  context: Context,
  agreement: Agreement,
  userId: number,
): Promise<boolean> {
  const sponsorIds = await listSponsorIds(context, agreement.id, userId);
  return canAnySee(context, agreement, [userId, ...sponsorIds]);
}

/** Whether the caller has an open request to sign, from someone who may still read the agreement. */
async function isSignatoryBroughtIn(context: Context, agreement: Agreement): Promise<boolean> {
  if (!context.actor) return false;
  const addresses = await listProvenAddresses(context, [context.actor.userId]);
  const requests = await context.db
    .selectFrom("signatoryRequests")
    .select("requestedBy")
    .where("agreementId", "=", agreement.id)
    .where("state", "=", "open")
    .where(sql<boolean>`email = any(${addresses}::text[])`)
    .orderBy("id", "desc")
    .limit(SPONSORS_ASKED)
    .execute();
  for (const requestedBy of new Set(requests.map((request) => request.requestedBy))) {
    if (await mayBringIn(context, agreement, requestedBy)) return true;
  }
  return false;
}

/** Whether the caller may know the agreement as it is now, on their own access or another's. */
export async function isInSight(context: Context, agreement: Agreement): Promise<boolean> {
  return (
    (await canSeeAgreement(context, agreement)) ||
    (await isManagerBroughtIn(context, agreement)) ||
    isSignatoryBroughtIn(context, agreement)
  );
}

/** An agreement as someone may know it. `isHidden` marks one that they can no longer see. */
export type KnownAgreement = Agreement & { isHidden?: true };

async function hide(context: Context, agreement: Agreement): Promise<KnownAgreement> {
  const { actor, db } = context;
  const lists = await db
    .selectFrom("listManagers")
    .select("companyId")
    .where("agreementId", "=", agreement.id)
    .where("userId", "=", actor?.userId ?? null)
    .execute();
  const companyIds = lists.flatMap(({ companyId }) => companyId ?? []);
  const signedAs = actor && (await findSignedName(context, agreement.id, actor, companyIds));
  const title = signedAs ?? `${agreement.owner} (private project)`;
  return { ...agreement, title, repo: `~${agreement.id}`, isHidden: true };
}

/** Out of the caller's sight, it has the name that they or their company signed it under. */
export function asKnownToCaller(context: Context, agreement: Agreement): Promise<KnownAgreement> {
  return oncePerRequest(context, `known-as:${agreement.id}`, async () =>
    (await isInSight(context, agreement)) ? agreement : hide(context, agreement),
  );
}

export async function getKnownAgreements(
  context: Context,
  items: { agreementId: number | null }[],
): Promise<Map<number | null, KnownAgreement>> {
  const ids = items.flatMap(({ agreementId }) => agreementId ?? []);
  const agreements = await selectAgreements(context)
    .where(sql<boolean>`agreements.id = any(${ids}::bigint[])`)
    .execute();
  const known = await Promise.all(agreements.map((one) => asKnownToCaller(context, one)));
  return new Map(known.map((agreement) => [agreement.id, agreement]));
}
