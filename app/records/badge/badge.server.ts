import { makeBadge } from "badge-maker";
import { findPublicAgreement } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import type { Context } from "~/platform/context";
import { countDistinctSigners } from "~/signatures/count.server";
import type { BadgeQuery } from "./schemas";

/** An SVG that is the same for every caller. A private repository's is that of an absent one. */
export async function drawBadge(
  context: Context,
  address: AgreementAddress,
  { label, style, color }: BadgeQuery,
): Promise<string> {
  const located = await findPublicAgreement(context, address);
  if (!located) return makeBadge({ label, style, color: "lightgrey", message: "not found" });
  const signers = await countDistinctSigners(context, located.agreement.id);
  const message = `${signers.toLocaleString("en")} ${signers === 1 ? "signer" : "signers"}`;
  return makeBadge({ label, style, color, message });
}
