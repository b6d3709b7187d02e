import { makeBadge } from "badge-maker";
import { findPublicAgreement } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { selectEvents } from "~/audit-viewer/query.server";
import type { Context } from "~/platform/context";
import { countDistinctSigners } from "~/signatures/count.server";
import type { Database } from "~db/connect";
import type { BadgeQuery } from "./schemas";

/** A change that commits behind a later one leaves the newest audit row as it was. */
const RECOUNT_MS = 60_000;

type Count = { lastEvent: number | null; at: number; signers: Promise<number> };

const counts = new WeakMap<Database, Map<number, Count>>();

/** Counting reads every signature, so a count stands until the agreement's audit log grows. */
async function recallSigners({ db }: Context, agreementId: number): Promise<number> {
  const { lastEvent } = await selectEvents({ db }, { agreementId })
    .select(({ fn }) => fn.max<number | null>("id").as("lastEvent"))

    .executeTakeFirstOrThrow();
  const known = counts.get(db) ?? new Map<number, Count>();
  counts.set(db, known);
  const count = known.get(agreementId);
  if (count?.lastEvent === lastEvent && Date.now() - count.at < RECOUNT_MS) return count.signers;
  const signers = countDistinctSigners({ db }, agreementId);
  known.set(agreementId, { lastEvent, at: Date.now(), signers });
  signers.catch(() => known.delete(agreementId));
  return signers;
}

/** An SVG that is the same for every caller. A private repository's is that of an absent one. */
export async function drawBadge(
  context: Context,
  address: AgreementAddress,
  { label, style, color }: BadgeQuery,
): Promise<string> {
  const located = await findPublicAgreement(context, address);
  if (!located) return makeBadge({ label, style, color: "lightgrey", message: "not found" });
  const signers = await recallSigners(context, located.agreement.id);
  const message = `${signers.toLocaleString("en")} ${signers === 1 ? "signer" : "signers"}`;
  return makeBadge({ label, style, color, message });
}
