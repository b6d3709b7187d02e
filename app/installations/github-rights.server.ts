import { sql } from "kysely";
import type { Patience } from "~/github/client.server";
import {
  fetchAccountById,
  fetchOrganizationRights,
  fetchRepositoryRights,
  type RightsAnswer,
  type RightsLevel,
} from "~/github/people.server";
import { leaveReserve } from "~/github/quota.server";
import type { VisibleRepository } from "~/github/signed-in-user.server";
import type { HasDb, Services } from "~/platform/context";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { getAccount, recordAccounts } from "./accounts.server";
import { isReachable, type Repository } from "./repositories.server";

const MINUTE = 60_000;
/** GitHub announces no change of role, so this is how long a lost right can linger. */
const GRANT_LIFETIME = 3 * MINUTE;
const DENIAL_LIFETIME = MINUTE / 2;
/** How long an admin's last answer still counts while GitHub cannot be asked. */
const ADMIN_GRACE = 15 * MINUTE;
/** A contributor's page falls back on the last answer instead of waiting for GitHub. */
const HURRIED: Patience = { attempts: 1, timeoutMs: 1_500 };
/** Questions about rights that one person was not last seen to have, for one installation. */
const UNPROVED_QUESTIONS = { points: 300, seconds: 3_600 };

type Subject = { accountId: number; kind: "repository" | "organization"; targetId: number };
type Known = { level: RightsLevel; checkedAt: Date; staleAt: Date };
type Question = {
  installationId: number;
  /** The least level that gives any access. */
  grantsFrom: Exclude<RightsLevel, "none">;
  ask(login: string): Promise<RightsAnswer | null>;
  patience?: Patience;
  /** Of a public repository, GitHub says that anyone may read it. That is no right to keep. */
  isPublic?: boolean;
};

function lastAnswer({ db }: Services, subject: Subject): Promise<Known | undefined> {
  return db
    .selectFrom("githubRights")
    .select(["level", "checkedAt", "staleAt"])
    .where((row) => row.and(subject))
    .executeTakeFirst();
}

async function askGitHub(
  services: Services,
  accountId: number,
  { installationId, ask, patience }: Question,
): Promise<RightsLevel> {
  const { login } = await getAccount(services, accountId);
  const answer = await ask(login);
  if (answer?.accountId === accountId) return answer.level;
  // GitHub is asked by login, and this one may have been left or taken since we saw it.
  const account = await fetchAccountById(services, installationId, accountId, patience);
  if (!account || account.login === login) return "none";
  await recordAccounts(services, [account]);
  const second = await ask(account.login);
  return second?.accountId === accountId ? second.level : "none";
}

/** Anyone who signs in can ask for any page, so their questions must not use up the quota. */
async function ration(
  services: Services,
  accountId: number,
  installationId: number,
): Promise<void> {
  await leaveReserve(services, installationId, "unprovedRights");
  const key = `${installationId}:${accountId}`;
  await spend(services, { name: "rights-look-up", key, ...UNPROVED_QUESTIONS });
}

async function currentLevel(
  services: Services,
  subject: Subject,
  question: Question,
  withoutGitHub: (known: Known | undefined, refusal: Refusal) => RightsLevel,
): Promise<RightsLevel> {
  const known = await lastAnswer(services, subject);
  if (known && known.staleAt > new Date()) return known.level;
  try {
    const hadIt = known?.level === "admin" || known?.level === question.grantsFrom;
    if (!hadIt) await ration(services, subject.accountId, question.installationId);
    const said = await askGitHub(services, subject.accountId, question);
    const lifetime = said === "none" ? DENIAL_LIFETIME : GRANT_LIFETIME;
    const level = question.isPublic && said === "read" ? "none" : said;
    const answer = { level, checkedAt: new Date(), staleAt: new Date(Date.now() + lifetime) };
    await services.db
      .insertInto("githubRights")
      .values({ ...subject, ...answer })
      .onConflict((row) => row.columns(["accountId", "kind", "targetId"]).doUpdateSet(answer))
      .execute();
    return level;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return withoutGitHub(known, error);
  }
}

function recentOrRefuse(known: Known | undefined, refusal: Refusal): RightsLevel {
  if (known && Date.now() - known.checkedAt.getTime() < ADMIN_GRACE) return known.level;
  throw refusal;
}

export async function canReadRepository(
  services: Services,
  accountId: number,
  repository: Repository,
): Promise<boolean> {
  const subject: Subject = { accountId, kind: "repository", targetId: repository.id };
  if (!isReachable(repository)) return false;
  const level = await currentLevel(
    services,
    subject,
    {
      installationId: repository.installationId,
      grantsFrom: "read",
      ask: (login) => fetchRepositoryRights(services, repository, login, HURRIED),
      patience: HURRIED,
    },
    (known) => known?.level ?? "none",
  );
  return level !== "none";
}

export async function administersRepository(
  services: Services,
  accountId: number,
  repository: Repository,
): Promise<boolean> {
  if (!isReachable(repository)) return false;
  const level = await currentLevel(
    services,
    { accountId, kind: "repository", targetId: repository.id },
    {
      installationId: repository.installationId,
      grantsFrom: "admin",
      isPublic: !repository.private,
      ask: (login) => fetchRepositoryRights(services, repository, login),
    },
    recentOrRefuse,
  );
  return level === "admin";
}

export async function ownsOrganization(
  services: Services,
  accountId: number,
  organization: { id: number; login: string; installationId: number },
): Promise<boolean> {
  const { id, login: org, installationId } = organization;
  const level = await currentLevel(
    services,
    { accountId, kind: "organization", targetId: id },
    {
      installationId,
      // A role can rest on membership, and nobody may keep theirs by spending their ration.
      grantsFrom: "read",
      ask: (login) => fetchOrganizationRights(services, installationId, org, login),
    },
    recentOrRefuse,
  );
  return level === "admin";
}

/** Repositories by GitHub's last answer, however old: for lists and links, never to authorise. */
export async function listKnownRepositoryIds(
  { db }: HasDb,
  accountId: number,
  atLeast: "read" | "admin",
): Promise<number[]> {
  const rights = await db
    .selectFrom("githubRights")
    .select("targetId")
    .where("accountId", "=", accountId)
    .where("kind", "=", "repository")
    .where("level", "in", ["admin", atLeast])
    .execute();
  return rights.map(({ targetId }) => targetId);
}

/** Replaces all that is known of an account's rights with what its own token saw at sign-in. */
export async function resetRights(
  { db }: Services,
  accountId: number,
  repositories: VisibleRepository[],
): Promise<void> {
  const rights = repositories
    .filter((repository) => repository.admin || repository.private)
    .map(({ id, admin }) => ({ id, level: admin ? "admin" : "read" }));
  await db
    .deleteFrom("githubRights")
    .where("accountId", "=", accountId)
    .where((row) => row.or([row("kind", "=", "repository"), row("level", "!=", "admin")]))
    .execute();
  await sql`
    insert into github_rights (account_id, kind, target_id, level, stale_at)
    select ${accountId}, 'repository', id, level, ${new Date(Date.now() + GRANT_LIFETIME)}
    from json_to_recordset(${JSON.stringify(rights)}::text::json) as rights (id bigint, level text)
    on conflict do nothing`.execute(db);
}

/** Unlike `forgetRights`, it leaves no last answer to fall back on while GitHub cannot be asked. */
export async function dropRepositoryRights(
  { db }: HasDb,
  repositoryId: number,
  of: "readers" | "everyone",
): Promise<void> {
  await db
    .deleteFrom("githubRights")
    .where((row) => row.and({ kind: "repository", targetId: repositoryId }))
    .$if(of === "readers", (query) => query.where("level", "!=", "admin"))
    .execute();
}

/** Has GitHub asked again at the next use, because something hints that the answer changed. */
export async function forgetRights(
  { db }: HasDb,
  about: { organizationId: number; accountIds: number[] | "all" },
): Promise<void> {
  const affected = sql<boolean>`
    ${about.accountIds === "all" ? sql`true` : sql`account_id = any(${about.accountIds}::bigint[])`}
    and (kind = 'organization' and target_id = ${about.organizationId} or kind = 'repository'
      and target_id in (select id from repositories where account_id = ${about.organizationId}))`;
  await db
    .updateTable("githubRights")
    .set({ staleAt: new Date(0) })
    .where(affected)
    .execute();
}

/** Asking about ownership stores GitHub's whole answer, which also tells a member from an outsider. */
export async function wasLastSeenInside(
  services: Services,
  organizationId: number,
  accountId: number,
): Promise<boolean> {
  const answer = await lastAnswer(services, {
    accountId,
    kind: "organization",
    targetId: organizationId,
  });
  return answer !== undefined && answer.level !== "none";
}
