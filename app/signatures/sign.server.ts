import type { Selectable } from "kysely";
import { requireGitHubActor } from "~/access/actor";
import { readAgreement } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { listFields } from "~/agreements/fields/store.server";
import { getCurrentVersion, holdAgreement, type Version } from "~/agreements/versions.server";
import { audit } from "~/audit/record.server";
import { transaction, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import type { DB } from "~db/schema";
import { readAnswers } from "./answers";
import { announceSignature } from "./mail/announce.server";
import { assertTextRead, CONSENT_MISSING, type Signing } from "./schemas";
import { findInForce, writeSignature } from "./write.server";

/** A maintainer's word for someone gives way to their own, and stays on record beside it. */
async function replaceOfflineSignatures(
  { db }: Context,
  { agreementId, major }: Version,
  accountId: number,
): Promise<void> {
  await db
    .updateTable("signatures")
    .set({ replacedAt: new Date() })
    .where((row) => row.or({ accountId, holderId: accountId }))
    .where((row) => row.and({ agreementId, major, revokedAt: null, replacedAt: null }))
    .where("kind", "=", "individual")
    .where("source", "in", ["manual", "imported"])
    .execute();
}

/** Records the caller's signature. Submitting twice returns the first. */
export async function signAgreement(
  context: Context,
  address: AgreementAddress,
  input: Signing,
): Promise<Selectable<DB["signatures"]>> {
  const signer = requireGitHubActor(context);
  const { agreement } = await readAgreement(context, address);
  return transaction(context, async (tx) => {
    await holdAgreement(tx, agreement.id, "shared");
    const version = await getCurrentVersion(tx, agreement.id, "individual");
    if (!version) throw new Refusal("conflict", "Only companies can sign this agreement.");
    assertTextRead(version, input);
    const fields = await listFields(tx, agreement.id, "individual");
    const answers = readAnswers(
      fields,
      input.fields,
      input.agree ? {} : { agree: [CONSENT_MISSING] },
    );
    await replaceOfflineSignatures(tx, version, signer.accountId);
    const created = await writeSignature(tx, agreement.id, {
      text: version,
      accountId: signer.accountId,
      userId: signer.userId,
      login: signer.login,
      name: signer.name,
      email: signer.email,
      answers,
      source: signer.key ? "api" : "online",
      ip: context.ip,
    });
    if (!created) {
      const first = await findInForce(tx, version, { accountId: signer.accountId });
      if (first) return first;
      throw new Refusal(
        "conflict",
        "Your earlier signature was revoked while you were signing, so nothing was recorded. Sign again.",
      );
    }
    await audit(tx, {
      action: "signature.created",
      subject: { type: "signature", id: created.id },
      agreement,
      after: { login: signer.login, version: input.version, sha256: version.sha256 },
    });
    await recheckPeople(tx, {
      agreementId: agreement.id,
      accountIds: [signer.accountId],
      priority: priorities.interactive,
    });
    await announceSignature(tx, created.id);
    return created;
  });
}
