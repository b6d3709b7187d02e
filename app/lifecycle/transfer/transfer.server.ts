import { sql } from "kysely";
import { labelOf, requireActor } from "~/access/actor";
import { findGrant } from "~/access/grants.server";
import { mailOwners } from "~/access/members/mail-owners.server";
import { roleIn } from "~/access/organizations.server";
import { isAtLeast } from "~/access/roles";
import { getActor } from "~/access/users.server";
import { requireManaged } from "~/agreements/access.server";
import { agreementPath, type Agreement, type AgreementAddress } from "~/agreements/agreement";
import { changeAgreement, changeGovernance } from "~/agreements/change.server";
import { getAgreement } from "~/agreements/find.server";
import { getReach } from "~/agreements/list.server";
import { storeListed } from "~/agreements/listed-repositories.server";
import type { TransferAcceptance } from "~/agreements/schemas";
import { audit } from "~/audit/record.server";
import { findAccount, findActiveInstallationId } from "~/installations/accounts.server";
import { forgetRights } from "~/installations/github-rights.server";
import type { Context, HasDb, Services } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { enqueue } from "~/platform/jobs.server";
import { spend } from "~/platform/rate-limits.server";
import { invalidField, nullIfRefused, Refusal } from "~/platform/refusal";
import { claimAddress, placementOf, rememberAddresses, requireTarget } from "../target.server";
import { leaveRecords } from "./holdings.server";

export type Transfer = {
  id: number;
  agreementId: number;
  toAccountId: number;
  /** The login of the account that it is offered to. */
  to: string;
  offeredBy: string;
  offeredByUserId: number | null;
  createdAt: Date;
};

export type IncomingTransfer = Transfer & { agreement: Agreement };

/** From one account to another. Each offer mails people who did not ask for it. */
const OFFERS_A_DAY = 50;

async function findTransfers(
  { db }: HasDb,
  column: "id" | "agreement_id" | "to_account_id",
  ids: number[],
): Promise<Transfer[]> {
  const found = await sql<Transfer>`
    select offer.*, accounts.login as "to"
    from agreement_transfers offer join accounts on accounts.id = to_account_id
    where offer.${sql.ref(column)} = any(${ids}::bigint[]) order by offer.id`.execute(db);
  return found.rows;
}

/** It checks nobody's rights. */
export async function findTransfer(scope: HasDb, id: number): Promise<Transfer | null> {
  return (await findTransfers(scope, "id", [id]))[0] ?? null;
}

/** The offer that waits for this agreement. It checks nobody's rights. */
export async function getOffer(scope: HasDb, agreementId: number): Promise<Transfer | null> {
  return (await findTransfers(scope, "agreement_id", [agreementId]))[0] ?? null;
}

/** Both accounts' logs get the event, but only the owner's row belongs to the agreement. */
async function auditBothSides(
  tx: Context,
  action: `agreement.${string}`,
  agreement: Agreement,
  otherAccountId: number,
  change: { before?: object; after?: object },
): Promise<void> {
  const event = { action, subject: { type: "agreement", id: agreement.id }, ...change };
  await audit(tx, { ...event, agreement });
  await audit(tx, { ...event, accountId: otherAccountId });
}

/** An offer is worth only what its maker could give today. It refuses if GitHub will not say. */
export async function isOfferInForce(
  services: Services,
  { offeredByUserId }: Transfer,
  { accountId }: Pick<Agreement, "accountId">,
): Promise<boolean> {
  if (offeredByUserId === null) return false;
  const grant = await findGrant(services, accountId, await getActor(services, offeredByUserId));
  return grant?.role === "owner";
}

/** Only an owner offers, and nothing moves until an owner or admin of the other account accepts. */
export async function offerTransfer(
  context: Context,
  address: AgreementAddress,
  { to }: { to: string },
): Promise<void> {
  const managed = await requireManaged(context, address);
  if ((await roleIn(context, managed.accountId)) !== "owner") {
    throw new Refusal(
      "forbidden",
      `Only an owner of ${managed.owner} can offer its agreement to another account. Ask one of them.`,
    );
  }
  const receiver = await findAccount(context, to);
  if (!receiver || (await findActiveInstallationId(context, receiver.id)) === null) {
    throw invalidField(
      "to",
      `The App is not installed on ${to}. Check the name, or ask its owner to install it.`,
    );
  }
  if (receiver.id === managed.accountId) {
    throw invalidField("to", `It belongs to ${receiver.login} already. Enter another account.`);
  }
  const earlier = await getOffer(context, managed.id);
  const lapsed = earlier && !(await isOfferInForce(context, earlier, managed)) ? earlier : null;
  await changeAgreement(context, managed, async (tx, agreement) => {
    if (lapsed) await dropOffer(tx, { ...lapsed, agreement }, "cancelled");
    const waiting = await getOffer(tx, agreement.id);
    if (waiting?.toAccountId === receiver.id) return;
    if (waiting) {
      throw new Refusal("conflict", `It is on offer to ${waiting.to}. Cancel that offer first.`);
    }
    await spend(tx, {
      name: "transfer-offer",
      key: `${agreement.accountId}:${receiver.id}`,
      points: OFFERS_A_DAY,
      seconds: DAY_SECONDS,
    });
    const actor = requireActor(tx);
    const maker = { offeredBy: labelOf(actor), offeredByUserId: actor.userId };
    const { id } = await tx.db
      .insertInto("agreementTransfers")
      .values({ agreementId: agreement.id, toAccountId: receiver.id, ...maker })
      .returning("id")
      .executeTakeFirstOrThrow();
    if (tx.config.mail) await enqueue(tx, "mail-transfer-offer", { transferId: id });
    await mailOwners(tx, agreement.accountId, {
      subject: `The agreement for ${agreement.title} is on offer to ${receiver.login}`,
      paragraphs: [
        `${maker.offeredBy} has offered the agreement for ${agreement.title} to ${receiver.login}, with its signatures and the signers' personal data.`,
        "Until they accept, you can cancel the offer.",
      ],
      link: { label: "See the offer", path: `${agreementPath(agreement)}/admin/settings` },
    });
    await auditBothSides(tx, "agreement.transfer_offered", agreement, receiver.id, {
      after: { title: agreement.title, from: agreement.owner, to: receiver.login },
    });
  });
}

async function takeOffer(tx: Context, { id }: Transfer): Promise<void> {
  const taken = await tx.db
    .deleteFrom("agreementTransfers")
    .where("id", "=", id)
    .returning("id")
    .executeTakeFirst();
  if (!taken) throw new Refusal("conflict", "This offer has just been answered or cancelled.");
}

function dropOffer(
  context: Context,
  offer: IncomingTransfer,
  how: "cancelled" | "declined",
): Promise<void> {
  return changeAgreement(context, offer.agreement, async (tx, agreement) => {
    await takeOffer(tx, offer);
    await auditBothSides(tx, `agreement.transfer_${how}`, agreement, offer.toAccountId, {
      before: { title: agreement.title, from: agreement.owner, to: offer.to },
    });
  });
}

export async function cancelTransfer(context: Context, address: AgreementAddress): Promise<void> {
  const agreement = await requireManaged(context, address);
  const offer = await getOffer(context, agreement.id);
  if (!offer) throw new Refusal("conflict", "No offer is waiting. It may have been declined.");
  await dropOffer(context, { ...offer, agreement }, "cancelled");
}

export async function listIncomingTransfers(context: Context): Promise<IncomingTransfer[]> {
  const { accountIds } = await getReach(context);
  const offers = await findTransfers(context, "to_account_id", accountIds);
  const incoming: IncomingTransfer[] = [];
  for (const offer of offers) {
    const agreement = await getAgreement(context, offer.agreementId);
    const isInForce = await isOfferInForce(context, offer, agreement).catch(nullIfRefused);
    if (isInForce) incoming.push({ ...offer, agreement });
  }
  return incoming;
}

function noSuchOffer(): Refusal {
  return new Refusal(
    "not_found",
    "No such offer waits for you. It may have been answered or cancelled, or the person who made it is no longer an owner of the account that offers it. Only the receiving account's owners and admins can see it.",
  );
}

export async function requireIncomingTransfer(
  context: Context,
  id: number,
): Promise<IncomingTransfer> {
  requireActor(context);
  const offer = await findTransfer(context, id);
  if (!offer || !isAtLeast(await roleIn(context, offer.toAccountId), "admin")) throw noSuchOffer();
  const agreement = await getAgreement(context, offer.agreementId);
  if (!(await isOfferInForce(context, offer, agreement))) throw noSuchOffer();
  return { ...offer, agreement };
}

export async function declineTransfer(context: Context, id: number): Promise<void> {
  await dropOffer(context, await requireIncomingTransfer(context, id), "declined");
}

/** Moves the agreement to its new address. Its texts, fields and signatures hang on its id. */
export async function acceptTransfer(
  context: Context,
  id: number,
  input: TransferAcceptance,
): Promise<Agreement> {
  const offer = await requireIncomingTransfer(context, id);
  const target = await requireTarget(context, { owner: offer.to, repo: input.repo }).catch(
    (error: unknown) => {
      const isMissing = error instanceof Refusal && error.code === "not_found";
      throw isMissing ? invalidField("repo", error.message) : error;
    },
  );
  if (target.accountId !== offer.toAccountId) {
    throw invalidField("repo", `That repository no longer belongs to ${offer.to}. Choose another.`);
  }
  // This cannot be undone, so GitHub's answer of three minutes ago will not do.
  await forgetRights(context, { organizationId: offer.agreement.accountId, accountIds: "all" });
  if (!(await isOfferInForce(context, offer, offer.agreement))) throw noSuchOffer();
  const placement = placementOf(target, input);
  const move = async (tx: Context, before: Agreement): Promise<void> => {
    await takeOffer(tx, offer);
    await claimAddress(tx, placement);
    await rememberAddresses(tx, before);
    await leaveRecords(tx, before, { id: offer.toAccountId, login: offer.to });
    await tx.db.deleteFrom("agreementRepositories").where("agreementId", "=", before.id).execute();
    await tx.db.updateTable("agreements").set(placement).where("id", "=", before.id).execute();
    const after = await getAgreement(tx, before.id);
    if (after.scope !== "repository") await storeListed(tx, after, input.repositories ?? []);
    const event = {
      action: "agreement.transferred",
      subject: { type: "agreement", id: before.id },
      before: { owner: before.owner, title: before.title, scope: before.scope },
    } as const;
    const { owner, title, scope } = after;
    await audit(tx, { ...event, agreement: after, after: { owner, title, scope } });
    // Its new title can be the name of a private repository.
    await audit(tx, { ...event, accountId: before.accountId, after: { owner } });
  };
  return changeGovernance(context, offer.agreement, move, offer.toAccountId);
}
