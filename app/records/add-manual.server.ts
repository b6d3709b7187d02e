import { requireManaged } from "~/agreements/access.server";
import { versionLabel, type Agreement, type AgreementAddress } from "~/agreements/agreement";
import { listFields } from "~/agreements/fields/store.server";
import { holdAgreement, listVersionRefs } from "~/agreements/versions.server";
import { audit } from "~/audit/record.server";
import type { Account } from "~/github/types";
import { lookUpAccount } from "~/installations/accounts.server";
import { transaction, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { recheckPeople } from "~/platform/recheck.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { readAnswers } from "~/signatures/answers";
import { loadDigester, signerName } from "~/signatures/digests.server";
import { loadRecord } from "~/signatures/find.server";
import { announceSignature } from "~/signatures/mail/announce.server";
import type { SignatureRecord } from "~/signatures/record";
import { writeSignature } from "~/signatures/write.server";
import type { ManualSignature } from "./schemas";

async function findPerson(context: Context, agreement: Agreement, login: string): Promise<Account> {
  const account = await lookUpAccount(context, agreement.accountId, login);
  if (!account) {
    throw invalidField("login", `GitHub has no account named “${login}”. Check the spelling.`);
  }
  if (account.type === "Organization") {
    throw invalidField("login", `“${login}” is an organisation. Enter the signer's own login.`);
  }
  return account;
}

/** Records a signature that was given outside the service, such as on paper. */
export async function addManualSignature(
  context: Context,
  address: AgreementAddress,
  input: ManualSignature,
): Promise<SignatureRecord> {
  const agreement = await requireManaged(context, address);
  const account = input.login ? await findPerson(context, agreement, input.login) : null;
  const signer = { accountId: account?.id ?? null, email: input.email ?? null };
  return transaction(context, async (tx) => {
    await holdAgreement(tx, agreement.id, "shared");
    const version = (await listVersionRefs(tx, agreement.id)).find(
      (one) =>
        one.kind === "individual" && versionLabel(one) === (input.version ?? versionLabel(one)),
    );
    if (!version) {
      throw input.version
        ? invalidField("version", `The text for individuals has no version ${input.version}.`)
        : new Refusal("conflict", "Only companies can sign this agreement.");
    }
    // A paper form may have asked other questions, so none is required and an empty box says nothing.
    const fields = await listFields(tx, agreement.id, "individual");
    const answers = readAnswers(
      fields.map((field) => ({ ...field, required: false })),
      input.fields,
    ).filter(({ key = "", value }) => value !== false || input.fields?.[key] === false);
    const digest = await loadDigester(tx, agreement.id);
    const created = await writeSignature(tx, agreement.id, {
      ...signer,
      text: version,
      login: account?.login,
      name: input.name,
      answers,
      source: "manual",
      signedAt: new Date(input.signedAt),
      recordedBy: context.actor?.userId,
      signerKey: digest(signerName(signer)),
    });
    if (!created) {
      const message = `${account?.login ?? input.email} already has a signature in force on version ${version.major}. Revoke it first if it is wrong.`;
      throw new Refusal("conflict", message, {
        fields: { [account ? "login" : "email"]: [message] },
      });
    }
    await audit(tx, {
      action: "signature.created",
      subject: { type: "signature", id: created.id },
      agreement,
      after: {
        source: "manual",
        name: input.name,
        login: account?.login,
        email: input.email,
        signedAt: created.signedAt,
        version: versionLabel(version),
      },
    });
    await recheckPeople(tx, {
      agreementId: agreement.id,
      accountIds: account ? [account.id] : [],
      emails: input.email ? [input.email] : [],
      priority: priorities.interactive,
    });
    await announceSignature(tx, created.id);
    return loadRecord(tx, agreement.id, created.id);
  });
}
