import { selectActors } from "~/auth/users.server";
import { listRosterMemberIds } from "~/installations/rosters.server";
import type { Actor, Services } from "~/platform/context";
import { findGrant } from "../grants.server";
import { isAtLeast } from "../roles";

/** An organisation's present owners and admins, as far as they have ever signed in here. */
export async function listAdministrators(
  services: Services,
  tenantId: number,
  atLeast: "owner" | "admin" = "admin",
): Promise<Actor[]> {
  const ownerIds = await listRosterMemberIds(services, { kind: "owners", githubId: tenantId });
  const givenRoles = services.db
    .selectFrom("memberships")
    .select("userId")
    .where("accountId", "=", tenantId)
    .where("role", "!=", "member");
  const candidates = await selectActors(services)
    .where((row) =>
      row.or([
        row("users.accountId", "in", [tenantId, ...ownerIds]),
        row("users.id", "in", givenRoles),
      ]),
    )
    .execute();
  const administrators: Actor[] = [];
  // One by one, so that GitHub is asked once about a sponsor whom many share.
  for (const candidate of candidates) {
    const grant = await findGrant(services, tenantId, candidate);
    if (grant && isAtLeast(grant.role, atLeast)) administrators.push(candidate);
  }
  return administrators;
}
