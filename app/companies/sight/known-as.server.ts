import { sql } from "kysely";
import type { Agreement } from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import type { Context } from "~/platform/context";
import { oncePerRequest } from "~/platform/request-memo.server";
import { findSignedName } from "~/signatures/privacy/signed-name.server";
import { isInSight } from "./brought-in.server";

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
