import { agreementPath, type AgreementAddress } from "~/agreements/agreement";
import type { Context } from "~/platform/context";
import { redirectWithNotice } from "~/platform/web.server";
import { plural } from "~/ui/format";
import { restoreAgreement } from "./delete.server";

/** The Restore button of any page. */
export async function restoreAndShow(
  context: Context,
  address: AgreementAddress,
): ReturnType<typeof redirectWithNotice> {
  const restored = await restoreAgreement(context, address);
  const to = `${agreementPath(restored)}/admin`;
  if (restored.lost === 0) {
    return redirectWithNotice(to, "Restored. The open pull requests are being checked again.");
  }
  const lost = plural(restored.lost, "repository", "repositories");
  return redirectWithNotice(to, `Restored, without ${lost} that joined another group.`, "warning");
}
