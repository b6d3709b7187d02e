import { sql } from "kysely";
import { people } from "~/auth/fragments.server";
import type { Services } from "~/platform/context";

export const SIGNED_AGAIN =
  "The signer has signed again since, and the newer signature is in force. This one stays revoked.";

type Facts = { isErased: boolean; isWithdrawn: boolean; isFromFile: boolean; signedAgain: boolean };

const sameAccount = sql`(this.kind = 'individual' and other.kind = 'individual' and (
  other.account_id = coalesce(this.account_id, this.holder_id)
  or other.holder_id = coalesce(this.account_id, this.holder_id)))`;

/** Why a revoked signature cannot be reinstated, or null if it can. */
export async function whyRevocationStands(
  { db }: Pick<Services, "db">,
  id: number,
): Promise<string | null> {
  const found = await sql<Facts>`
    select erased_at is not null as is_erased,
      source = 'imported' and revoked_by is null as is_from_file,
      not revoked_by_maintainer or exists (
        select from ${people} people where people.id = revoked_by and (
          people.id = this.user_id or people.account_id = this.account_id
          or people.account_id = this.holder_id)
      ) or exists (
        select from signatures other
        where other.agreement_id = this.agreement_id and ${sameAccount}
          and not other.revoked_by_maintainer
          and greatest(other.revoked_at, other.erased_at) > this.revoked_at
      ) as is_withdrawn,
      exists (
        select from signatures other
        where other.agreement_id = this.agreement_id and other.kind = this.kind
          and other.major >= this.major and other.revoked_at is null
          and case
            when this.kind = 'corporate' then other.company_id = this.company_id
            else ${sameAccount} or this.account_id is null
              and other.account_id is null and other.email = this.email end
      ) as signed_again
    from signatures this where id = ${id}`.execute(db);
  const { isErased, isFromFile, isWithdrawn, signedAgain } = found.rows[0]!;
  if (isErased) return "This signature was erased, so it cannot be reinstated.";
  if (signedAgain) return SIGNED_AGAIN;
  if (isFromFile) {
    return "This signature was revoked before it was imported, perhaps by its signer. Ask them to sign again.";
  }
  return isWithdrawn
    ? "The signer withdrew from this agreement. Only they can change that, by signing again."
    : null;
}
