import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { roleIn } from "~/access/organizations.server";
import { isAtLeast } from "~/access/roles";
import {
  administersRepository,
  canReadRepository,
  listKnownRepositoryIds,
} from "~/installations/github-rights.server";
import {
  getRepository,
  selectRepositories,
  type Repository,
} from "~/installations/repositories.server";
import type { Context } from "~/platform/context";
import { nullIfRefused, Refusal } from "~/platform/refusal";
import type { Agreement, AgreementAddress } from "./agreement";
import { locateAgreement, type Located } from "./find.server";

/** `records` is reading signers and settings; `manage` is changing them too. */
export type AgreementRights = "manage" | "records";

/** How many of a reader's private repositories GitHub is asked about before giving up. */
const READER_CANDIDATES = 3;

/** One wording for "absent" and "hidden", so that it reveals no private repository. */
function noSuchAgreement({ actor }: Context): Refusal {
  const hint = actor ? "ask its maintainers for access" : "sign in first";
  return new Refusal(
    "not_found",
    `There is no agreement at this address that you can see. Check the link; if the repository is private, ${hint}.`,
  );
}

/** What the caller may do with the agreements of an account, or of one repository in it. */
export async function rightsOver(
  context: Context,
  { accountId, repositoryId }: Pick<Agreement, "accountId" | "repositoryId">,
): Promise<AgreementRights | null> {
  const { actor } = context;
  if (!actor || !keyReaches(context, accountId)) return null;
  // Either answer can grant access alone, so GitHub's failure to give one matters only afterwards.
  let failure: unknown;
  const remember = (error: unknown): null => nullIfRefused((failure = error));

  const role = await roleIn(context, accountId).catch(remember);
  if (isAtLeast(role, "admin")) return "manage";
  const repository = repositoryId === null ? null : await getRepository(context, repositoryId);
  if (repository && actor.accountId !== null) {
    const isAdmin = await administersRepository(context, actor.accountId, repository).catch(
      remember,
    );
    if (isAdmin) return "manage";
  }
  if (role) return "records";
  if (failure) throw failure;
  return null;
}

export async function canSeeRepository(context: Context, repository: Repository): Promise<boolean> {
  if (!repository.private) return true;
  const { actor } = context;
  if (!actor || !keyReaches(context, repository.accountId)) return false;
  if (actor.accountId !== null && (await canReadRepository(context, actor.accountId, repository))) {
    return true;
  }
  return (await roleIn(context, repository.accountId).catch(nullIfRefused)) !== null;
}

/** An agreement of several repositories is private while all of them are. */
async function canSeeWideAgreement(context: Context, agreement: Agreement): Promise<boolean> {
  const governed = selectRepositories(context)
    .where("repositories.accountId", "=", agreement.accountId)
    .where("governance.agreementId", "=", agreement.id);
  const hasAny = async (isPrivate: boolean): Promise<boolean> =>
    (await governed.where("repositories.private", "=", isPrivate).limit(1).execute()).length > 0;
  if (await hasAny(false)) return true;
  const isEmptyAccount =
    agreement.scope === "account" && !agreement.deletedAt && !(await hasAny(true));
  if (isEmptyAccount) return true;
  if (!context.actor) return false;

  const { accountId } = context.actor;
  const known = accountId === null ? [] : await listKnownRepositoryIds(context, accountId, "read");
  const candidates = await governed
    .where(sql<boolean>`repositories.id = any(${known}::bigint[])`)
    .limit(READER_CANDIDATES)
    .execute();
  for (const repository of candidates) {
    if (await canSeeRepository(context, repository)) return true;
  }
  return (await roleIn(context, agreement.accountId).catch(nullIfRefused)) !== null;
}

async function canSee(context: Context, { agreement, repository }: Located): Promise<boolean> {
  const { repositoryId } = agreement;
  const through =
    repository ?? (repositoryId === null ? null : await getRepository(context, repositoryId));
  return through ? canSeeRepository(context, through) : canSeeWideAgreement(context, agreement);
}

/** Whether the caller could open the agreement at its own address. Without one, if it is public. */
export function canSeeAgreement(context: Context, agreement: Agreement): Promise<boolean> {
  return canSee(context, { agreement, repository: null });
}

/**
 * For reading, checking and signing: the live agreement that governs the address. With
 * `orDeletedRecords`, its maintainers reach a deleted one too.
 */
export async function readAgreement(
  context: Context,
  address: AgreementAddress,
  { orDeletedRecords = false }: { orDeletedRecords?: boolean } = {},
): Promise<Located> {
  const located = await locateAgreement(context, address);
  if (!located || !(await canSee(context, located))) throw noSuchAgreement(context);
  if (located.agreement.deletedAt) {
    if (orDeletedRecords && (await rightsOver(context, located.agreement))) return located;
    throw new Refusal(
      "not_found",
      "This agreement was deleted, so there is nothing to sign. If a pull request still waits for the CLA check, a maintainer must remove it from the required checks, under Settings → Rules or Branches on GitHub.",
    );
  }
  return located;
}

/** What `readAgreement` gives someone who is not signed in; null where it would refuse. */
export function findPublicAgreement(
  context: Context,
  address: AgreementAddress,
): Promise<Located | null> {
  return readAgreement({ ...context, actor: null }, address).catch((error: unknown) => {
    if (error instanceof Refusal && error.code === "not_found") return null;
    throw error;
  });
}

async function requireRights(
  context: Context,
  address: AgreementAddress,
): Promise<Located & { rights: AgreementRights | null }> {
  requireActor(context);
  const located = await locateAgreement(context, address);
  if (!located) throw noSuchAgreement(context);
  const rights = await rightsOver(context, located.agreement).catch(async (error: unknown) => {
    throw (await canSee(context, located)) ? error : noSuchAgreement(context);
  });
  if (!rights && !(await canSee(context, located))) throw noSuchAgreement(context);
  return { ...located, rights };
}

/** For reading signers and settings, also of a deleted agreement. */
export async function requireRecords(
  context: Context,
  address: AgreementAddress,
): Promise<Located & { canManage: boolean }> {
  const { rights, ...located } = await requireRights(context, address);
  if (!rights) {
    throw new Refusal(
      "not_found",
      "Only this agreement's maintainers can see its records. Ask an owner of the organisation to invite you.",
    );
  }
  return { ...located, canManage: rights === "manage" };
}

/** For any change. It needs the agreement's own address, and a live agreement unless told otherwise. */
export async function requireManaged(
  context: Context,
  address: AgreementAddress,
  { evenIfDeleted = false }: { evenIfDeleted?: boolean } = {},
): Promise<Agreement> {
  const { agreement, repository, rights, hasMoved } = await requireRights(context, address);
  if (rights !== "manage") {
    throw new Refusal(
      "forbidden",
      "Only the organisation's owners and admins, and the admins of the agreement's own repository, can change this.",
    );
  }
  if (hasMoved) {
    throw new Refusal(
      "not_found",
      `This agreement was transferred. Make the change at ${agreement.owner}/${agreement.repo}.`,
    );
  }
  if (repository && repository.id !== agreement.repositoryId) {
    throw new Refusal(
      "not_found",
      `This repository has no agreement of its own. Make the change at ${agreement.owner}/${agreement.repo}, whose agreement it uses.`,
    );
  }
  if (agreement.deletedAt && !evenIfDeleted) {
    throw new Refusal("not_found", "This agreement was deleted. Restore it before changing it.");
  }
  return agreement;
}
