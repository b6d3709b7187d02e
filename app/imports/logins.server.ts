import { sql } from "kysely";
import { fetchAccountsByLogin, LOGINS_PER_CALL } from "~/github/logins.server";
import { recordAccounts, requireInstallationId } from "~/installations/accounts.server";
import type { HasDb, Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import type { Holders } from "./plan.server";
import type { ImportStatus } from "./status";

const LOGINS_IN_REQUEST = 200;
const PATIENCE_MS = 8_000;

/** Asks GitHub, on the quota of the organisation `tenantId`. What we last saw may be out of date. */
async function askGitHub(services: Services, tenantId: number, logins: string[]): Promise<Holders> {
  const holders: Holders = new Map();
  for (let start = 0; start < logins.length; start += LOGINS_PER_CALL) {
    const batch = logins.slice(start, start + LOGINS_PER_CALL);
    const installationId = await requireInstallationId(services, tenantId);
    const accounts = await fetchAccountsByLogin(services, installationId, batch);
    await recordAccounts(services, [...accounts.values()]);
    for (const login of batch) {
      const account = accounts.get(login);
      holders.set(
        login,
        account?.type === "Organization" ? "organization" : (account?.id ?? "nobody"),
      );
    }
  }
  return holders;
}

/** The holders, or null if a job must ask: there are many, or GitHub is limited, slow or down. */
export async function resolveInRequest(
  services: Services,
  tenantId: number,
  logins: string[],
): Promise<Holders | null> {
  if (logins.length > LOGINS_IN_REQUEST) {
    await requireInstallationId(services, tenantId);
    return null;
  }
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<null>((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, null)));
  try {
    return await Promise.race([askGitHub(services, tenantId, logins), late]);
  } catch (error) {
    if (error instanceof Refusal && error.code === "github_unavailable") return null;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Adds logins to those that the job will ask about. Earlier answers stay. */
export async function queueLogins(
  { db }: HasDb,
  importId: number,
  logins: string[],
): Promise<void> {
  await sql`insert into import_logins (import_id, login)
    select ${importId}, unnest(${logins}::text[]) on conflict do nothing`.execute(db);
}

/** Writes nothing if the import has been discarded meanwhile. */
export async function storeHolders(
  { db }: HasDb,
  importId: number,
  holders: Holders,
): Promise<void> {
  const answers = [...holders].map(([login, holder]) => ({
    login,
    account_id: typeof holder === "number" ? holder : null,
    is_organization: holder === "organization",
  }));
  await sql`
    with open as (update imports set changed_at = now(), problem = null where id = ${importId} returning id)
    insert into import_logins (import_id, login, asked, account_id, is_organization)
    select open.id, login, true, account_id, is_organization
    from open, json_populate_recordset(null::import_logins, ${JSON.stringify(answers)}::text::json)
    on conflict (import_id, login) do update
    set asked = true, account_id = excluded.account_id, is_organization = excluded.is_organization
  `.execute(db);
}

/** Asks about the next logins and keeps the answers. False if none was left. */
export async function resolveNextBatch(
  services: Services,
  tenantId: number,
  importId: number,
): Promise<boolean> {
  const open = await services.db
    .selectFrom("importLogins")
    .select("login")
    .where("importId", "=", importId)
    .where(sql<boolean>`not asked`)
    .orderBy("login")
    .limit(LOGINS_PER_CALL)
    .execute();
  if (open.length === 0) return false;
  const holders = await askGitHub(
    services,
    tenantId,
    open.map(({ login }) => login),
  );
  await storeHolders(services, importId, holders);
  return true;
}

export async function loadHolders({ db }: HasDb, importId: number): Promise<Holders> {
  const answers = await db
    .selectFrom("importLogins")
    .select(["login", "accountId", "isOrganization"])
    .where("importId", "=", importId)
    .where("asked", "=", true)
    .execute();
  return new Map(
    answers.map(({ login, accountId, isOrganization }) => [
      login,
      accountId ?? (isOrganization ? "organization" : "nobody"),
    ]),
  );
}

export function countLogins({ db }: HasDb, importId: number): Promise<ImportStatus["progress"]> {
  return db
    .selectFrom("importLogins")
    .select([
      sql<number>`count(*) filter (where asked)`.as("resolved"),
      sql<number>`count(*)`.as("total"),
    ])
    .where("importId", "=", importId)
    .executeTakeFirstOrThrow();
}
