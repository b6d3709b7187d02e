import * as v from "valibot";
import { dropRepositoryRights } from "~/auth/github-rights.server";
import { transaction, type Services } from "~/platform/context";

const namesPrivateRepository = v.object({
  repository: v.object({ id: v.pipe(v.number(), v.safeInteger()), private: v.literal(true) }),
});

/**
 * Hides a repository as soon as a webhook calls it private, since GitHub may not answer for an
 * hour. True if that is news: the webhook may be an old one, so the caller then asks GitHub.
 */
export async function hideIfPrivate(services: Services, payload: unknown): Promise<boolean> {
  if (!v.is(namesPrivateRepository, payload)) return false;
  const { id } = payload.repository;
  const wasPublic = await services.db
    .selectFrom("repositories")
    .select("id")
    .where((row) => row.and({ id, private: false }))
    .executeTakeFirst();
  if (!wasPublic) return false;
  await transaction(services, async (tx) => {
    await tx.db.updateTable("repositories").set({ private: true }).where("id", "=", id).execute();
    await dropRepositoryRights(tx, id, "readers");
  });
  return true;
}
