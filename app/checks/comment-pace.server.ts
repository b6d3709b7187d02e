import { sql } from "kysely";
import { transaction, type HasDb, type Services } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { enqueue, enqueueEach, priorities } from "~/platform/jobs.server";

/*
 * GitHub allows an installation 80 new comments a minute and 500 an hour. A comment past our own
 * lower limits waits, marked by `comment_due_at`, and holds up nothing else.
 */

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** Old pull requests come by the thousand on a first install, so they leave room for new ones. */
const limits = {
  new: { aMinute: 60, anHour: 450 },
  old: { aMinute: 50, anHour: 350 },
};
/** How long those that were let through get to use their turn, before more are. */
const RELEASE_EVERY_MS = 5_000;

type Age = keyof typeof limits;
type Pace = { postedAt: Date[]; pausedUntil: Date | null };

function ageOf(openedAt: Date): Age {
  return Date.now() - openedAt.getTime() < HOUR_MS ? "new" : "old";
}

/** In the past if a comment may be posted now. */
function nextTurn({ postedAt, pausedUntil }: Pace, age: Age): number {
  const { aMinute, anHour } = limits[age];
  const timeOf = (count: number): number => postedAt.at(-count)?.getTime() ?? 0;
  return Math.max(
    timeOf(aMinute) + MINUTE_MS,
    timeOf(anHour) + HOUR_MS,
    pausedUntil?.getTime() ?? 0,
  );
}

async function readPace({ db }: HasDb, installationId: number): Promise<Pace> {
  const pace = await db
    .selectFrom("commentPaces")
    .select(["postedAt", "pausedUntil"])
    .where("installationId", "=", installationId)
    .executeTakeFirst();
  return pace ?? { postedAt: [], pausedUntil: null };
}

export async function areCommentsPaused(scope: HasDb, installationId: number): Promise<boolean> {
  const { pausedUntil } = await readPace(scope, installationId);
  return pausedUntil !== null && pausedUntil > new Date();
}

/** Counts one new comment, or returns false if it has to wait. */
export function takeCommentTurn(
  services: Services,
  installationId: number,
  openedAt: Date,
): Promise<boolean> {
  return transaction(services, async (tx) => {
    await lock(tx, `comment-pace:${installationId}`);
    if (nextTurn(await readPace(tx, installationId), ageOf(openedAt)) > Date.now()) return false;
    await sql`
      insert into comment_paces (installation_id, posted_at)
      values (${installationId}, array[${new Date()}::timestamptz])
      on conflict (installation_id) do update set posted_at = array(
        select at from unnest(comment_paces.posted_at) at where at > now() - interval '1 hour'
      ) || excluded.posted_at`.execute(tx.db);
    return true;
  });
}

/** For a minute, then two, and so on up to an hour; or for as long as GitHub asked. */
export async function pauseComments(
  { db }: HasDb,
  installationId: number,
  atLeastUntil: Date,
): Promise<void> {
  // Several that were on their way at once meet the same limit, which counts as one strike.
  await sql`
    insert into comment_paces as pace (installation_id, paused_until, strikes)
    values (${installationId}, ${atLeastUntil}, 1)
    on conflict (installation_id) do update set strikes = pace.strikes + 1,
      paused_until = greatest(excluded.paused_until,
        now() + least(2 ^ least(pace.strikes, 6), 60) * interval '1 minute')
    where (pace.paused_until > now()) is not true`.execute(db);
}

export async function forgetStrikes({ db }: HasDb, installationId: number): Promise<void> {
  await db
    .updateTable("commentPaces")
    .set({ strikes: 0 })
    .where("installationId", "=", installationId)
    .where("strikes", ">", 0)
    .execute();
}

export function releaseCommentsSoon(
  scope: HasDb,
  installationId: number,
  runAt?: Date,
): Promise<void> {
  return enqueue(
    scope,
    "release-comments",
    { installationId },
    { priority: priorities.bulk, runAt },
  );
}

/** Lets through as many waiting comments as there is room for, the newest pull request's first. */
export function releaseComments(services: Services, installationId: number): Promise<void> {
  return transaction(services, async (tx) => {
    const waiting = await tx.db
      .selectFrom("pullRequests")
      .innerJoin("repositories", "repositories.id", "repositoryId")
      .select([
        "pullRequests.id",
        "repositoryId",
        "number",
        "openedAt",
        "commentId",
        "commentDueAt",
      ])
      .where("installationId", "=", installationId)
      .where("commentDueAt", "is not", null)
      .where("open", "=", true)
      .orderBy("openedAt", "desc")
      .$narrowType<{ commentDueAt: Date }>()
      .execute();
    const pace = await readPace(tx, installationId);
    const released: typeof waiting = [];
    let next = Infinity;
    for (const one of waiting) {
      // An edit is no new comment, so it waits only for a pause.
      const isEdit = one.commentId !== null;
      const room = isEdit
        ? (pace.pausedUntil?.getTime() ?? 0)
        : nextTurn(pace, ageOf(one.openedAt));
      const turn = Math.max(one.commentDueAt.getTime(), room);
      if (turn > Date.now()) next = Math.min(next, turn);
      else {
        released.push(one);
        if (!isEdit) pace.postedAt.push(new Date());
      }
    }
    await tx.db
      .updateTable("pullRequests")
      .set({ commentDueAt: null })
      .where(sql<boolean>`id = any(${released.map(({ id }) => id)}::bigint[])`)
      .execute();
    const keys = released.map(({ repositoryId, number }) => ({ repositoryId, number }));
    await enqueueEach(tx, "publish-verdict", keys, { priority: priorities.bulk });
    if (next === Infinity) return;
    await releaseCommentsSoon(
      tx,
      installationId,
      new Date(Math.max(next, Date.now() + RELEASE_EVERY_MS)),
    );
  });
}
