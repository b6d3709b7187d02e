import { getAccount } from "~/installations/accounts.server";
import { listMemberIds } from "~/installations/member-lists.server";
import { transaction, type Actor, type Services } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { queueMail } from "~/platform/mail/send.server";
import { findGrant } from "../grants.server";
import { isAtLeast } from "../roles";
import { selectActors } from "../users.server";

/** An organisation's present owners and admins, as far as they have ever signed in here. */
export async function listAdministrators(
  services: Services,
  tenantId: number,
  atLeast: "owner" | "admin" = "admin",
): Promise<Actor[]> {
  const ownerIds = await listMemberIds(services, { kind: "owners", githubId: tenantId });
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

type Letter = { subject: string; paragraphs: string[]; link: { label: string; path: string } };

/** Call it inside a transaction. Who the owners are is asked of GitHub, so a job does the rest. */
export async function mailOwners(tx: Services, accountId: number, letter: Letter): Promise<void> {
  if (tx.config.mail) await enqueue(tx, "mail-owners", { accountId, letter });
}

export async function sendToOwners(
  services: Services,
  accountId: number,
  { link, ...letter }: Letter,
): Promise<void> {
  const { login } = await getAccount(services, accountId);
  const owners = await listAdministrators(services, accountId, "owner");
  const action = { label: link.label, url: services.config.appUrl + link.path };
  const footer = `You get this mail because you are an owner of ${login}.`;
  await transaction(services, async (tx) => {
    for (const to of new Set(owners.flatMap(({ email }) => email ?? []))) {
      await queueMail(tx, { to, ...letter, action, footer });
    }
  });
}
