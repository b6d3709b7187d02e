import { requireManaged } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { holdAgreement } from "~/agreements/versions.server";
import { audit } from "~/audit/record.server";
import { transaction, type Context, type HasDb, type Services } from "~/platform/context";
import { ZONE_LEAD_MS } from "~/platform/durations";
import { lock } from "~/platform/locks.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { holdSignature, type Signature } from "~/signatures/find.server";
import { approvalOf, corporateSignatures } from "~/signatures/fragments.server";
import { getList, keyOf } from "../access.server";
import { createCompany } from "../change.server";
import { requireEntries } from "../lists/entries.server";
import { insertRules, proveDomains, recheckList } from "../lists/store.server";
import { mailManagers } from "../mail.server";
import { appoint } from "../managers/appoint.server";
import { findInvitee } from "../managers/invite.server";
import { listPath } from "../paths";
import type { PaperSignature } from "../schemas";
import { confirmName, requireCorporateText } from "./access.server";
import { storeSignature, tellEarlierSignatories } from "./sign.server";

const consequences = {
  approved: "The people on your approved list are now covered.",
  reinstated: "It counts again, as it did before it was revoked.",
  revoked: "It covers no further contributions. Your approved list is kept.",
};

/** Call it in the transaction that changes a corporate signature: re-checks, and tells managers. */
export async function applySignatureChange(
  tx: Services,
  agreement: Agreement,
  companyId: number,
  change: keyof typeof consequences,
  reason?: string,
): Promise<void> {
  const key = { companyId, agreementId: agreement.id };
  const list = await getList(tx, key);
  await recheckList(tx, key);
  await mailManagers(tx, list, {
    subject: `The signature of ${list.company.name} for ${agreement.title} was ${change}`,
    paragraphs: [
      `The signature of ${list.company.name} on the agreement for ${agreement.title} was ${change}. ${consequences[change]}`,
      ...(reason ? [`The reason given: ${reason}`] : []),
    ],
    link: { label: "See the agreement", path: listPath(key) },
  });
}

export async function approveCompanySignature(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  await transaction(context, async (tx) => {
    const { companyId, revokedAt } = await holdSignature(tx, agreement.id, id);
    if (companyId === null) {
      throw new Refusal("not_found", "This agreement has no such corporate signature.");
    }
    if (revokedAt) throw new Refusal("conflict", "This signature was revoked meanwhile.");
    const waited = await tx.db
      .deleteFrom("unapprovedSignatures")
      .where("signatureId", "=", id)
      .returning("signatureId")
      .executeTakeFirst();
    if (!waited) return;
    await audit(tx, {
      action: "signature.approved",
      subject: { type: "signature", id },
      agreement,
      companyId,
      before: { approved: false },
      after: { approved: true },
    });
    await applySignatureChange(tx, agreement, companyId, "approved");
    // A signatory who was unproved now proves domains like any other.
    await lock(tx, `company:${companyId}`);
    await proveDomains(tx, await getList(tx, { companyId, agreementId: agreement.id }));
  });
}

/** It and its domains count as approved. It never attaches to a company known only elsewhere. */
export async function recordPaperSignature(
  context: Context,
  address: AgreementAddress,
  { company, signedOn, manager }: PaperSignature,
): Promise<Signature> {
  const agreement = await requireManaged(context, address);
  const signedAt = new Date(signedOn);
  if (signedAt.getTime() > Date.now() + ZONE_LEAD_MS) {
    throw invalidField("signedOn", "Enter a date that is not in the future.");
  }
  const domains = requireEntries("domain", company.domains ?? [], "company.domains");
  const invitee = manager && (await findInvitee(context, agreement.accountId, manager, "manager"));
  return transaction(context, async (tx) => {
    await holdAgreement(tx, agreement.id, "shared");
    const version = await requireCorporateText(tx, agreement);
    await lock(tx, `paper-signatures:${agreement.id}`);
    const id = company.id ?? (await findOnPaper(tx, agreement, company.name));
    if (id) await lock(tx, `company:${id}`);
    const list = id
      ? await confirmName(
          tx,
          await getList(tx, { companyId: id, agreementId: agreement.id }),
          company.name,
        )
      : await createCompany(tx, agreement, { name: company.name, enteredByMaintainer: true });
    const signature = await storeSignature(tx, list, version, {
      name: company.signatoryName,
      title: company.title,
      source: "manual",
      signedAt,
      recordedBy: context.actor?.userId,
    });
    if (!signature) {
      throw invalidField("company.name", `${list.company.name} has already signed this version.`);
    }
    const approved = domains.map((domain) => ({ ...domain, proof: "maintainer" as const }));
    await insertRules(tx, list, approved);
    await tellEarlierSignatories(tx, list, signature);
    await mailManagers(tx, list, {
      subject: `A signature was recorded for ${list.company.name}`,
      paragraphs: [
        `A maintainer of ${agreement.title} has recorded that ${company.signatoryName} signed its agreement on paper for ${list.company.name}. If that is a mistake, tell the project's maintainers.`,
      ],
      link: { label: "See the list", path: listPath(keyOf(list)) },
    });
    if (invitee) await appoint(tx, keyOf(list), invitee, false);
    return signature;
  });
}

/** A name is trusted only where a maintainer entered it: anyone can sign online under any name. */
async function findOnPaper(
  { db }: HasDb,
  agreement: Agreement,
  name: string,
): Promise<number | undefined> {
  const company = await db
    .selectFrom("companies")
    .innerJoin(corporateSignatures.as("signed"), "signed.companyId", "companies.id")
    .select("companies.id")
    .where(({ fn, val, eb }) => eb(fn("lower", ["companies.name"]), "=", fn("lower", [val(name)])))
    .where("agreementId", "=", agreement.id)
    .where("source", "in", ["manual", "imported"])
    .where(approvalOf("signed"), "=", "approved")
    .orderBy("companies.id")
    .executeTakeFirst();
  return company?.id;
}
