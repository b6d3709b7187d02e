import { requireActor } from "~/access/actor";
import { versionLabel, type AgreementAddress } from "~/agreements/agreement";
import { listFields } from "~/agreements/fields/store.server";
import { getAgreement } from "~/agreements/find.server";
import { holdAgreement, type VersionRef } from "~/agreements/versions.server";
import { audit } from "~/audit/record.server";
import { transaction, type Context, type Services } from "~/platform/context";
import { queueMail } from "~/platform/mail/send.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { readAnswers } from "~/signatures/answers";
import type { Signature } from "~/signatures/find.server";
import { announceSignature } from "~/signatures/mail/announce.server";
import { wasWitnessed } from "~/signatures/receipts/claims";
import { assertTextRead } from "~/signatures/schemas";
import { findInForce, writeSignature, type Particulars } from "~/signatures/write.server";
import { keyOf, type ApprovedList } from "../access.server";
import { tellMaintainers } from "../approval-mail.server";
import { AUTHORITY_STATEMENT, type Hold } from "../labels";
import { requireEntries } from "../lists/entries.server";
import { insertRules, recheckList } from "../lists/store.server";
import { listSignatories } from "../representatives.server";
import { listWithConsent } from "../requests/acknowledge.server";
import { followsRevocation } from "../revocations.server";
import type { CompanySigning } from "../schemas";
import { chooseCompany, requireCorporateAgreement, requireCorporateText } from "./access.server";
import { mandateOfManager, type Mandate } from "./mandate.server";

const actions = {
  online: "signature.created",
  api: "signature.created",
  manual: "signature.recorded",
  imported: "signature.imported",
} as const;

/** Nobody has vouched for the signature. `hold` is a reason of its own to wait for a maintainer. */
type Unreviewed = { hold?: Hold };

async function whatItWaitsFor(
  tx: Services,
  list: ApprovedList,
  signatory: Particulars,
  { hold }: Unreviewed,
): Promise<Hold | null> {
  if (hold) return hold;
  if (await followsRevocation(tx, list, signatory)) return "revocation";
  // Settings may have changed between reading the agreement and holding it.
  return (await getAgreement(tx, list.agreement.id)).companiesNeedApproval ? "setting" : null;
}

/**
 * Records a company's signature, with all that follows from one. Without `unreviewed`, a maintainer
 * vouches for it. Null if the company has one in force on that major version.
 */
export async function storeSignature(
  tx: Services | Context,
  list: ApprovedList,
  version: VersionRef,
  particulars: Particulars,
  unreviewed?: Unreviewed,
): Promise<Signature | null> {
  const key = keyOf(list);
  const { companyId, agreementId } = key;
  // Asked first: until it is noted as unreviewed, the new signature would pass for an approved one.
  const review = unreviewed && {
    waitsFor: await whatItWaitsFor(tx, list, particulars, unreviewed),
  };
  const signature = await writeSignature(tx, agreementId, {
    ...particulars,
    companyId,
    text: version,
  });
  if (!signature) return null;

  if (review) {
    await tx.db
      .insertInto("unapprovedSignatures")
      .values({ signatureId: signature.id, ...review })
      .execute();
  }
  if (review?.waitsFor === "signatory") {
    await tx.db.insertInto("unprovedSignatories").values({ signatureId: signature.id }).execute();
  }
  await audit(tx, {
    action: actions[signature.source],
    subject: { type: "signature", id: signature.id },
    agreement: list.agreement,
    companyId,
    after: { company: list.company.name, version: versionLabel(version), sha256: version.sha256 },
  });
  // An import can bring a revoked signature, which answers nobody's request.
  if (!signature.revokedAt) {
    await tx.db
      .updateTable("signatoryRequests")
      .set({ state: "signed" })
      .where((row) => row.and({ ...key, state: "open" }))
      .execute();
    await tx.db
      .updateTable("approvedLists")
      .set({ trustedThroughRuleId: null })
      .where((row) => row.and(key))
      .execute();
  }
  await announceSignature(tx, signature.id);
  await recheckList(tx, key);
  return signature;
}

/** So that nobody binds a company behind the back of those who did so before. */
export async function tellEarlierSignatories(
  tx: Context,
  list: ApprovedList,
  signature: Signature,
): Promise<void> {
  const { company } = list;
  const others = (await listSignatories(tx, keyOf(list))).filter(
    ({ userId, email }) => userId !== signature.userId && email !== signature.email,
  );
  for (const to of new Set(others.flatMap(({ email }) => email ?? []))) {
    // They may not know of another project, or of this one's present name.
    const known = others.find(
      (one) => one.email === to && one.agreementId === signature.agreementId,
    );
    const who = `${signature.name}${signature.email ? ` (${signature.email})` : ""}`;
    await queueMail(tx, {
      to,
      subject: `${signature.name} has signed for ${company.name}`,
      paragraphs: [
        `${who} has signed the Contributor License Agreement of ${known?.agreementName ?? "another project"} on behalf of ${company.name}.`,
        "If they may not sign for the company, tell its CLA managers, and ask the project's maintainers to revoke the signature.",
      ],
      footer: `You get this mail because you have signed for ${company.name} before.`,
    });
  }
}

/** Signs as the caller, inside a transaction that holds the agreement and the company. */
export async function signAsCaller(
  tx: Context,
  list: ApprovedList,
  { fields, company, ...read }: CompanySigning,
  { email, mandate }: { email: string | null; mandate: Mandate | null },
): Promise<Signature> {
  const signer = requireActor(tx);
  const key = keyOf(list);
  const version = await requireCorporateText(tx, list.agreement);
  assertTextRead(version, read);
  const domains = requireEntries("domain", company.domains ?? [], "company.domains");
  const answers = readAnswers(await listFields(tx, key.agreementId, "corporate"), fields);
  const name = company.signatoryName ?? signer.name ?? signer.login ?? email;
  if (!name) throw invalidField("company.signatoryName", "Enter your full name.");

  const first = await findInForce(tx, version, { companyId: key.companyId });
  const isRepeat = first !== undefined && wasWitnessed(first);
  if (!isRepeat && !mandate) {
    throw new Refusal(
      "forbidden",
      `You manage the list of ${list.company.name}, but that gives no right to sign for it. Send the agreement to someone who may sign.`,
    );
  }
  const particulars: Particulars = {
    userId: signer.userId,
    login: signer.login,
    name,
    email,
    title: company.title,
    authority: AUTHORITY_STATEMENT,
    answers,
    source: signer.key ? "api" : "online",
    ip: tx.ip,
  };
  const hold = mandate === "unproved" ? "signatory" : undefined;
  const signature = isRepeat
    ? first
    : await storeSignature(tx, list, version, particulars, { hold });
  if (!signature) {
    throw new Refusal(
      "conflict",
      `${list.company.name} has already signed this version, so nothing was recorded.`,
    );
  }

  await insertRules(tx, list, domains);
  if (company.includeMe) await listWithConsent(tx, list, signer);
  if (isRepeat) return signature;
  await tellMaintainers(tx, key, signature.id);
  await tellEarlierSignatories(tx, list, signature);
  return signature;
}

/** The caller signs as the company's signatory. Submitting twice returns the first signature. */
export async function signForCompany(
  context: Context,
  address: AgreementAddress,
  input: CompanySigning,
): Promise<Signature> {
  const agreement = await requireCorporateAgreement(context, address);
  const signer = requireActor(context);
  return transaction(context, async (tx) => {
    await holdAgreement(tx, agreement.id, "shared");
    const list = await chooseCompany(tx, agreement, input.company);
    const mandate = await mandateOfManager(tx, keyOf(list), signer);
    return signAsCaller(tx, list, input, { email: signer.email, mandate });
  });
}
