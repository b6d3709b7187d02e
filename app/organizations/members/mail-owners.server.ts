import { getAccount } from "~/installations/accounts.server";
import { transaction, type Services } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { queueMail } from "~/platform/mail/send.server";
import { listAdministrators } from "./administrators.server";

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
