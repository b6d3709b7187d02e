import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { LINK_TERMS, mailLink, requireMail } from "~/access/email-links/links.server";
import { getActor, listProvenAddresses } from "~/access/users.server";
import { canSeeAgreement } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { holdAgreement } from "~/agreements/versions.server";
import { identify, transaction, type Context, type Services } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { maskEmail } from "~/platform/mail/message";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { loadRecord, type Signature } from "~/signatures/find.server";
import { corporateSignatures } from "~/signatures/fragments.server";
import {
  getList,
  keyOf,
  requireManagedList,
  type ApprovedList,
  type ListKey,
} from "../access.server";
import { auditCompany, changeCompany } from "../change.server";
import { requireEntries } from "../lists/entries.server";
import { mailManagers } from "../mail.server";
import { listPath, signatoryPath } from "../paths";
import { listWithConsent } from "../requests/acknowledge.server";
import type { CompanySigning, NewSignatoryRequest } from "../schemas";
import { asKnownToCaller, mayBringIn } from "../sight/sight.server";
import {
  chooseCompany,
  confirmName,
  requireCorporateAgreement,
  requireCorporateText,
} from "./access.server";
import { mandateOnRequest } from "./mandate.server";
import { signAsCaller } from "./sign.server";

export type SignatoryRequest = {
  id: number;
  list: ApprovedList;
  requester: string;
  requestedBy: number;
  email: string;
  message: string | null;
  domains: string[];
  state: "open" | "signed" | "declined" | "withdrawn";
};

/** Mails a link to someone who may sign. Asking the same address again sends a fresh link. */
export async function askSignatory(
  context: Context,
  address: AgreementAddress,
  { company, email, message }: NewSignatoryRequest,
): Promise<ListKey & { id: number }> {
  const agreement = await requireCorporateAgreement(context, address);
  const actor = requireActor(context);
  requireMail(context.config, email, "email");
  const entries = requireEntries("domain", company.domains ?? [], "company.domains");
  return transaction(context, async (tx) => {
    await holdAgreement(tx, agreement.id, "shared");
    const { major } = await requireCorporateText(tx, agreement);
    const list = await chooseCompany(tx, agreement, company);
    const key = keyOf(list);
    const { name } = list.company;
    const signed = await tx.db
      .selectFrom(corporateSignatures.as("signed"))
      .select("id")
      .where((row) => row.and({ ...key, major }))
      .where("revokedAt", "is", null)
      .executeTakeFirst();
    if (signed) throw new Refusal("conflict", `${name} has already signed this version.`);
    await mandateOnRequest(tx, key, { email, requestedBy: actor.userId });
    await spend(tx, {
      name: "signatory-from",
      key: actor.userId,
      points: 20,
      seconds: DAY_SECONDS,
    });
    await spend(tx, { name: "signatory-to", key: email, points: 10, seconds: DAY_SECONDS });

    const proposal = {
      requestedBy: actor.userId,
      message: message ?? null,
      domains: entries.map(({ value }) => value),
    };
    const { id } = await tx.db
      .insertInto("signatoryRequests")
      .values({ ...key, email, ...proposal })
      .onConflict((conflict) =>
        conflict
          .columns(["companyId", "agreementId", "email"])
          .where(sql<boolean>`state = 'open'`)
          .doUpdateSet(proposal),
      )
      .returning("id")
      .executeTakeFirstOrThrow();
    if (company.includeMe) await listWithConsent(tx, list, actor);
    await auditCompany(tx, list, "company.signatory-asked", { after: { who: maskEmail(email) } });
    const who = identify(actor);
    await mailLink(tx, signatoryPath(id), "Read and sign", {
      to: email,
      subject: `${who} asks you to sign for ${name}`,
      paragraphs: [
        `${who} wants to contribute to ${agreement.title} on behalf of ${name}. The project first needs its Contributor License Agreement signed by someone who may sign for the company.`,
        ...(message ? [`${who} writes:\n${message}`] : []),
        `You need no GitHub account, and nothing is signed until you say so. ${LINK_TERMS}`,
      ],
      footer: `${who} gave us your address. If you do not know them, ignore this mail.`,
    });
    return { ...key, id };
  });
}

async function getOwnRequest(context: Context, id: number): Promise<SignatoryRequest> {
  const addresses = await listProvenAddresses(context, [requireActor(context).userId]);
  const request = await context.db
    .selectFrom("signatoryRequests")
    .selectAll()
    .where("id", "=", id)
    .where(sql<boolean>`email = any(${addresses}::text[])`)
    .executeTakeFirst();
  const list = request && (await getList(context, request));
  if (!request || !list || !keyReaches(context, list.agreement.accountId)) {
    throw new Refusal(
      "not_found",
      "No request at this address was sent to you. Open the link in the mail, or ask for a new sign-in link for the address that got it.",
    );
  }
  const { email, message, domains, requestedBy } = request;
  const state = list.agreement.deletedAt && request.state === "open" ? "withdrawn" : request.state;
  const requester = identify(await getActor(context, requestedBy));
  return { id, list, requester, requestedBy, email, message, domains, state };
}

/**
 * For whoever holds the address that was asked. They read a private text if the asker may, and only
 * while the request is open.
 */
export async function getSignatoryRequest(context: Context, id: number): Promise<SignatoryRequest> {
  const request = await getOwnRequest(context, id);
  const { list, state, requestedBy } = request;
  const { agreement } = list;
  if (state !== "open") {
    return { ...request, list: { ...list, agreement: await asKnownToCaller(context, agreement) } };
  }
  if (await canSeeAgreement(context, agreement)) return request;
  if (await mayBringIn(context, agreement, requestedBy)) return request;
  throw new Refusal(
    "not_found",
    `This project is private, and ${request.requester}, who asked you to sign, has no access to it. Someone with access must send the request again.`,
  );
}

async function close(
  tx: Services,
  where: ListKey & { id: number },
  state: "declined" | "withdrawn",
): Promise<{ email: string } | undefined> {
  return tx.db
    .updateTable("signatoryRequests")
    .set({ state })
    .where((row) => row.and({ ...where, state: "open" }))
    .returning("email")
    .executeTakeFirst();
}

export async function signOnRequest(
  context: Context,
  id: number,
  input: CompanySigning,
): Promise<Signature> {
  const { list: asked } = await getSignatoryRequest(context, id);
  return transaction(context, async (held) => {
    await holdAgreement(held, asked.agreement.id, "shared");
    return changeCompany(held, asked.company.id, async (tx) => {
      const { state, email, requestedBy } = await getOwnRequest(tx, id);
      if (state !== "open") {
        throw new Refusal(
          "conflict",
          `This request was already ${state}, so nothing was recorded.`,
        );
      }
      const list = await confirmName(tx, asked, input.company.name);
      const mandate = await mandateOnRequest(tx, keyOf(list), { email, requestedBy });
      const signature = await signAsCaller(tx, list, input, { email, mandate });
      const { approval } = await loadRecord(tx, signature.agreementId, signature.id);
      const { company, agreement } = list;
      await mailManagers(tx, list, {
        subject: `${company.name} has signed for ${agreement.title}`,
        paragraphs: [
          `${signature.name ?? email} signed the agreement for ${agreement.title} on behalf of ${company.name}.`,
          approval === "pending"
            ? "It takes effect once a maintainer of the project approves it."
            : "The pull requests of the people on your approved list are being checked again. Anyone who is not at one of your listed domains is asked to confirm that they contribute for the company.",
        ],
        link: { label: "See the list", path: listPath(keyOf(list)) },
      });
      return signature;
    });
  });
}

export async function declineToSign(context: Context, id: number): Promise<void> {
  const { list, email } = await getSignatoryRequest(context, id);
  await changeCompany(context, list.company.id, async (tx) => {
    if (!(await close(tx, { ...keyOf(list), id }, "declined"))) return;
    await auditCompany(tx, list, "company.signatory-declined");
    await mailManagers(tx, list, {
      subject: `${email} declined to sign for ${list.company.name}`,
      paragraphs: [`${email} will not sign the agreement for ${list.agreement.title}.`],
      link: { label: "Ask someone else", path: listPath(keyOf(list)) },
    });
  });
}

export async function withdrawSignatoryRequest(
  context: Context,
  key: ListKey,
  id: number,
): Promise<void> {
  const list = await requireManagedList(context, key);
  await changeCompany(context, key.companyId, async (tx) => {
    const request = await close(tx, { ...key, id }, "withdrawn");
    if (!request) return;
    await auditCompany(tx, list, "company.signatory-withdrawn", {
      before: { who: maskEmail(request.email) },
    });
  });
}
