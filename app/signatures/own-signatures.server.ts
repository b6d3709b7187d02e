import { sql, type RawBuilder } from "kysely";
import { verifiedAddresses } from "~/access/fragments.server";
import { oldestAddressProof } from "~/access/users.server";
import type { Config } from "~/platform/config";
import type { Actor, Services } from "~/platform/context";

type Person = Pick<Actor, "userId" | "accountId" | "email">;

/** The addresses that someone has shown to be theirs: to GitHub, or by opening a mailed link. */
function provenAddresses(config: Config, { accountId, email }: Person): RawBuilder<string[]> {
  return accountId === null
    ? sql`array[${email}::text]`
    : sql`array(select email from ${verifiedAddresses} held 
        where account_id = ${accountId} and verified_at > ${oldestAddressProof(config)})`;
}

/** Made by this person, or recorded for their account, or for an address that they proved first. */
export async function listOwnSignatureIds(
  { db, config }: Pick<Services, "db" | "config">,
  person: Person,
  agreementId?: number,
): Promise<number[]> {
  const within = agreementId === undefined ? sql`true` : sql`agreement_id = ${agreementId}`;
  const own = await sql<{ id: number }>`
    select id from signatures where user_id = ${person.userId} and ${within}
    union select id from signatures where account_id = ${person.accountId} and ${within}
    union select id from signatures where holder_id = ${person.accountId} and ${within}
    union select id from signatures
    where email = any(${provenAddresses(config, person)}) and ${within}
      and source in ('manual', 'imported') and account_id is null and holder_id is null`.execute(
    db,
  );
  return own.rows.map(({ id }) => id);
}

/** What an agreement was called when this person, or one of these companies, last signed it. */
export async function findSignedName(
  scope: Pick<Services, "db" | "config">,
  agreementId: number,
  person: Actor,
  companyIds: number[],
): Promise<string | null> {
  const ownIds = await listOwnSignatureIds(scope, person, agreementId);
  const signature = await scope.db
    .selectFrom("signatures")
    .select("agreementName")
    .where("agreementId", "=", agreementId)
    .where(
      sql<boolean>`(id = any(${ownIds}::bigint[]) or company_id = any(${companyIds}::bigint[]))`,
    )
    .where("recordedInPrivate", "=", false)
    .orderBy(sql`source in ('online', 'api') desc, id desc`)
    .executeTakeFirst();
  return signature?.agreementName ?? null;
}
