import { sql, type RawBuilder } from "kysely";
import { requireActor, requireGitHubActor } from "~/access/actor";
import { people } from "~/access/fragments.server";
import { getActor } from "~/access/users.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import { identify, type Actor, type Context } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { keyOf, requireCompany, type ApprovedList, type ManagedCompany } from "../access.server";
import { auditCompany, changeCompany, openList } from "../change.server";
import { requestLabels } from "../labels";
import { listResponsibleUsers, mailManagers, mailUser } from "../mail.server";
import { seatManager } from "../managers/managers.server";
import { getAgreementTitles } from "../overview.server";
import { companyPath, corporatePath } from "../paths";
import type { Decision, NewCompanyRequest, RequestKind } from "../schemas";
import { getFindableCompany } from "../search.server";
import { broughtByCaller } from "../sight/sight.server";
import { requireCorporateAgreement, requireCorporateText } from "../signing/access.server";
import { listWithConsent } from "./acknowledge.server";

export type CompanyRequest = {
  id: number;
  kind: RequestKind;
  agreementId: number;
  agreementTitle: string;
  who: string;
  name: string | null;
  avatarUrl: string | null;
  /** The asker's verified address, so that managers can tell a colleague from a stranger. */
  email: string | null;
  message: string | null;
  state: "open" | "approved" | "refused";
  createdAt: Date;
};

/** Asks a company's managers. Asking again while the request is open sends nothing. */
export async function askCompany(
  context: Context,
  address: AgreementAddress,
  { companyId, kind, message }: NewCompanyRequest,
): Promise<void> {
  const agreement = await requireCorporateAgreement(context, address);
  const actor = kind === "manager" ? requireActor(context) : requireGitHubActor(context);
  await requireCorporateText(context, agreement);
  const { id, name } = await getFindableCompany(context, agreement, companyId);
  const about = { company: { id, name }, agreement };
  await changeCompany(context, companyId, async (tx) => {
    const managers = await listResponsibleUsers(tx, companyId, agreement.id);
    if (managers.length === 0) {
      throw new Refusal(
        "conflict",
        `${name} has no CLA manager to ask. Ask a maintainer of a project that it signed for to appoint one.`,
      );
    }
    const created = await tx.db
      .insertInto("companyRequests")
      .values({ ...keyOf(about), kind, userId: actor.userId, message })
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .executeTakeFirst();
    if (!created) return;
    await spend(tx, {
      name: "company-request",
      key: actor.userId,
      points: 10,
      seconds: DAY_SECONDS,
    });
    await auditCompany(tx, about, "company.request-made", {
      after: { value: requestLabels[kind] },
    });
    const who = identify(actor);
    await mailManagers(tx, about, {
      subject: `${who} asks ${requestLabels[kind]}: ${name}, ${agreement.title}`,
      paragraphs: [
        `${who} wants to contribute to ${agreement.title} on behalf of ${name}, and asks ${requestLabels[kind]}.`,
        ...(message ? [`${who} writes:\n${message}`] : []),
      ],
      link: { label: "Approve or refuse", path: `${companyPath(companyId)}/requests` },
    });
  });
}

/** A request about an agreement that the company has no list for goes to its own managers. */
function addressedTo({ id, isWhole, agreementIds }: ManagedCompany): RawBuilder<boolean> {
  return sql`company_requests.company_id = ${id} and (
    company_requests.agreement_id = any(${agreementIds}::bigint[])
    or ${isWhole}::boolean and not exists (select from approved_lists l
      where l.company_id = ${id} and l.agreement_id = company_requests.agreement_id))`;
}

export async function countOpenRequests({ db }: Context, company: ManagedCompany): Promise<number> {
  const { count } = await db
    .selectFrom("companyRequests")
    .select(sql<number>`count(*)::int`.as("count"))
    .where(addressedTo(company))
    .where("state", "=", "open")
    .executeTakeFirstOrThrow();
  return count;
}

export async function listRequests(
  context: Context,
  companyId: number,
  { decided = false, ...request }: PageRequest & { decided?: boolean },
): Promise<Page<CompanyRequest>> {
  const query = context.db
    .selectFrom("companyRequests")
    .innerJoin(people.as("people"), "people.id", "companyRequests.userId")
    .select(["companyRequests.id", "kind", "agreementId", "message", "state"])
    .select(["companyRequests.createdAt", "label as who", "name", "email", "avatarUrl"])
    .where(addressedTo(await requireCompany(context, companyId)))
    .where("state", decided ? "!=" : "=", "open");
  const page = await fetchPage(query, "companyRequests.id", request);
  const titles = await getAgreementTitles(context, page.items);
  const items = page.items.map((item) => ({
    ...item,
    agreementTitle: titles.get(item.agreementId) ?? "",
  }));
  return { ...page, items };
}

const approvals: Record<RequestKind, string> = {
  listing:
    "You are on the company's approved list, and your pull requests are being checked again.",
  manager: "You now manage the company's approved list.",
  signature: "You are on the company's approved list, and will be covered once it has signed.",
};

/** The asker would be told that they are on the list, and still not be covered. */
async function refuseIfShutOut(tx: Context, list: ApprovedList, asker: Actor): Promise<void> {
  const entry = await tx.db
    .selectFrom("approvedRules")
    .select("id")
    .where((row) => row.and({ ...keyOf(list), type: "shut_out", removedAt: null }))
    .where("githubId", "=", asker.accountId)
    .executeTakeFirst();
  if (!entry) return;
  throw new Refusal(
    "conflict",
    `${identify(asker)} is shut out. Remove that entry from the list, then approve.`,
  );
}

export async function decideRequest(
  context: Context,
  companyId: number,
  id: number,
  { decision }: Decision,
): Promise<{ kind: RequestKind; agreementId: number }> {
  await requireCompany(context, companyId);
  return changeCompany(context, companyId, async (tx) => {
    const managed = await requireCompany(tx, companyId);
    const request = await tx.db
      .selectFrom("companyRequests")
      .select(["kind", "agreementId", "userId", "state"])
      .where("id", "=", id)
      .where(addressedTo(managed))
      .executeTakeFirst();
    if (!request) throw new Refusal("not_found", "This company has no such request.");
    const { kind, agreementId, userId } = request;
    const state = decision === "approve" ? "approved" : "refused";
    if (request.state === state) return { kind, agreementId };
    if (request.state !== "open") {
      throw new Refusal("conflict", `That request was already ${request.state}.`);
    }
    await tx.db
      .updateTable("companyRequests")
      .set({ state, decidedAt: new Date() })
      .where("id", "=", id)
      .execute();

    const company = { id: companyId, name: managed.name };
    const list = { company, agreement: await getAgreement(tx, agreementId) };
    const asker = await getActor(tx, userId);
    const label = identify(asker);
    await auditCompany(tx, list, `company.request-${state}`, {
      after: { who: `${label} asked ${requestLabels[kind]}` },
    });
    if (state === "approved" && kind === "manager") {
      const taken = await tx.db
        .selectFrom("approvedLists")
        .select("appointedOnly")
        .where((row) => row.and(keyOf(list)))
        .executeTakeFirst();
      const isWhole = managed.isWhole && !taken?.appointedOnly;
      const broughtBy = broughtByCaller(tx, companyId, isWhole ? null : list.agreement.id);
      await seatManager(tx, isWhole ? { company } : list, { userId, label, broughtBy });
    } else if (state === "approved") {
      await refuseIfShutOut(tx, list, asker);
      await listWithConsent(tx, await openList(tx, list), asker);
    }
    await mailUser(tx, list.agreement, asker, {
      subject: `${company.name} ${state} your request`,
      paragraphs: [
        `You asked ${requestLabels[kind]}, for ${list.agreement.title}. A CLA manager of ${company.name} ${state} it.`,
        state === "approved" ? approvals[kind] : "If that is a mistake, speak to them directly.",
      ],
      link: { label: "See whether you are covered", path: corporatePath(list.agreement) },
    });
    return { kind, agreementId };
  });
}
