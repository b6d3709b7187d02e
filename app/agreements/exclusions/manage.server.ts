import { sql, type SelectQueryBuilder } from "kysely";
import { audit } from "~/audit/record.server";
import { listTeams } from "~/github/people.server";
import { getAccount, lookUpAccount, requireInstallationId } from "~/installations/accounts.server";
import { knownMemberLists } from "~/installations/fragments.server";
import { listMemberIds, syncMemberList } from "~/installations/member-lists.server";
import { transaction, type Context } from "~/platform/context";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { recheckAgreement, recheckPeople } from "~/platform/recheck.server";
import { invalidField, Refusal } from "~/platform/refusal";
import type { DB } from "~db/schema";
import { requireManaged, requireRecords } from "../access.server";
import type { Agreement, AgreementAddress } from "../agreement";
import { EXCLUSION_LIMIT, type Exclusion, type NewExclusion } from "./schemas";

type Target = Pick<Exclusion, "type" | "value" | "githubId">;

function selectExclusions(
  { db }: Context,
  agreement: Agreement,
): SelectQueryBuilder<DB, "exclusions", Exclusion> {
  const memberCount = sql<number | null>`(select size from ${knownMemberLists} list
    where kind = exclusions.type and github_id = exclusions.github_id
      and organization_id = ${agreement.accountId})`;
  // Accounts are shown by the login that they have now. A former owner's team may be secret.
  const value = sql<string>`case
    when exclusions.type <> 'team'
      then coalesce((select login from accounts where id = exclusions.github_id), value)
    when ${memberCount} is null then 'a team' else value end`;
  return db
    .selectFrom("exclusions")
    .select(["exclusions.id", "type", "githubId", "createdAt"])
    .select([value.as("value"), memberCount.as("memberCount")])
    .where("agreementId", "=", agreement.id);
}

export async function listExclusions(
  context: Context,
  address: AgreementAddress,
  page: PageRequest,
): Promise<Page<Exclusion>> {
  const { agreement } = await requireRecords(context, address);
  return fetchPage(selectExclusions(context, agreement), "exclusions.id", page);
}

async function resolveUser(context: Context, agreement: Agreement, login: string): Promise<Target> {
  const account = await lookUpAccount(context, agreement.accountId, login);
  if (!account) throw invalidField("value", `GitHub has no account called ${login}.`);
  if (account.type === "Organization") {
    throw invalidField("value", `${account.login} is an organisation, not a person or a bot.`);
  }
  return { type: "user", githubId: account.id, value: account.login };
}

async function resolveTeam(context: Context, agreement: Agreement, given: string): Promise<Target> {
  const { owner, accountId } = agreement;
  const teams = await listTeams(context, await requireInstallationId(context, accountId), owner);
  const wanted = given.toLowerCase().replace(/^@/, "");
  const team = teams.find(({ slug, name }) =>
    [slug, name, `${owner}/${slug}`].some((form) => form.toLowerCase() === wanted),
  );
  if (!team) throw invalidField("value", `${owner} has no team called ${given}.`);
  return { type: "team", githubId: team.id, value: team.slug };
}

async function resolve(
  context: Context,
  agreement: Agreement,
  input: NewExclusion,
): Promise<Target> {
  if (input.type === "pattern") return { ...input, githubId: null };
  if (input.type === "user") return resolveUser(context, agreement, input.value);

  const { owner, accountId: organizationId } = agreement;
  if ((await getAccount(context, organizationId)).type !== "Organization") {
    throw invalidField("type", `${owner} is a personal account, which has no teams or members.`);
  }
  if (
    input.type === "members" &&
    input.value &&
    input.value.toLowerCase() !== owner.toLowerCase()
  ) {
    throw invalidField("value", `Only the members of ${owner} itself can be excluded.`);
  }
  await requireInstallationId(context, organizationId);
  const target: Target =
    input.type === "team"
      ? await resolveTeam(context, agreement, input.value)
      : { type: "members", githubId: organizationId, value: owner };
  await syncMemberList(context, {
    kind: input.type,
    githubId: Number(target.githubId),
    organizationId,
  });
  return target;
}

async function recheckExcluded(
  tx: Context,
  agreementId: number,
  { type, githubId }: Target,
): Promise<void> {
  if (type === "pattern" || githubId === null) return recheckAgreement(tx, agreementId);
  const accountIds =
    type === "user" ? [githubId] : await listMemberIds(tx, { kind: type, githubId });
  return recheckPeople(tx, { agreementId, accountIds });
}

/** Adding the same exclusion twice returns the first. */
export async function addExclusion(
  context: Context,
  address: AgreementAddress,
  input: NewExclusion,
): Promise<Exclusion> {
  const agreement = await requireManaged(context, address);
  const target = await resolve(context, agreement, input);
  return transaction(context, async (tx) => {
    const created = await tx.db
      .insertInto("exclusions")
      .values({ agreementId: agreement.id, ...target })
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .executeTakeFirst();
    const all = await selectExclusions(tx, agreement).execute();
    if (all.length > EXCLUSION_LIMIT) {
      throw new Refusal(
        "conflict",
        `An agreement holds at most ${EXCLUSION_LIMIT.toLocaleString("en")} exclusions. Exclude a team instead.`,
      );
    }
    if (created) {
      const subject = { type: "exclusion", id: created.id };
      await audit(tx, { action: "exclusion.added", subject, agreement, after: target });
      await recheckExcluded(tx, agreement.id, target);
    }
    const identity = ({ type, githubId, value }: Target): string =>
      `${type} ${githubId ?? value.toLowerCase()}`;
    return all.find((exclusion) => identity(exclusion) === identity(target)) as Exclusion;
  });
}

export async function removeExclusion(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  await transaction(context, async (tx) => {
    const shown = await selectExclusions(tx, agreement).where("id", "=", id).executeTakeFirst();
    const removed = await tx.db
      .deleteFrom("exclusions")
      .where((row) => row.and({ id, agreementId: agreement.id }))
      .returning(["type", "githubId", "value"])
      .executeTakeFirst();
    if (!removed)
      throw new Refusal(
        "not_found",
        "This agreement has no such exclusion. It may have been removed already.",
      );
    await audit(tx, {
      action: "exclusion.removed",
      subject: { type: "exclusion", id },
      agreement,
      before: { ...removed, value: shown?.value },
    });
    await recheckExcluded(tx, agreement.id, removed);
  });
}
