import { sql } from "kysely";
import { people } from "~/access/fragments.server";
import { versionLabel, type Agreement } from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import type { Actor, HasDb, Services } from "~/platform/context";
import { queueMail } from "~/platform/mail/send.server";
import { corporateSignatures } from "~/signatures/fragments.server";
import type { Company } from "./access.server";
import { listPath } from "./paths";
import { queueMailAbout, type MessageAbout } from "./sight/mail.server";

type Letter = Pick<MessageAbout, "subject" | "paragraphs" | "details" | "footer"> & {
  link: { label: string; path: string };
};

/** Who answers for the company under an agreement; without a list there, its own managers. */
export async function listResponsibleUsers(
  { db }: HasDb,
  companyId: number,
  agreementId: number | null,
): Promise<{ id: number; email: string | null }[]> {
  const { rows } = await sql<{ id: number; email: string | null }>`
    select distinct people.id, people.email
    from company_managers m join ${people} people on people.id = m.user_id
    where m.company_id = ${companyId} and (m.agreement_id = ${agreementId}::bigint
      or m.agreement_id is null and not exists (select from approved_lists l
        where l.company_id = m.company_id and l.agreement_id = ${agreementId}::bigint
          and appointed_only))`.execute(db);
  return rows;
}

function toMessage(tx: Services, to: string, { link, ...letter }: Letter): MessageAbout {
  return { to, ...letter, action: { label: link.label, url: tx.config.appUrl + link.path } };
}

export async function mailPerson(tx: Services, to: string | null, letter: Letter): Promise<void> {
  if (to) await queueMail(tx, toMessage(tx, to, letter));
}

/** For a letter that names an agreement to someone who may have lost sight of it. */
export async function mailUser(
  tx: Services,
  agreement: Agreement,
  { userId, email }: Pick<Actor, "userId" | "email">,
  letter: Letter,
): Promise<void> {
  if (email) await queueMailAbout(tx, agreement, userId, toMessage(tx, email, letter));
}

export async function mailManagers(
  tx: Services,
  { company, agreement }: { company: Company; agreement?: Agreement },
  letter: Letter,
): Promise<void> {
  const managers = await listResponsibleUsers(tx, company.id, agreement?.id ?? null);
  const footer = `You get this mail because you are a CLA manager of ${company.name}.`;
  for (const [email, userId] of new Map(managers.map(({ id, email }) => [email, id]))) {
    if (agreement) await mailUser(tx, agreement, { userId, email }, { ...letter, footer });
    else await mailPerson(tx, email, { ...letter, footer });
  }
}

/** Tells the managers of each company whose signature a new major version has outdated. */
export async function announceCorporateChange(tx: Services, versionId: number): Promise<void> {
  const version = await tx.db
    .selectFrom("agreementVersions")
    .select(["agreementId", "major", "minor", "changelog"])
    .where("id", "=", versionId)
    .executeTakeFirst();
  if (!version) return;
  const agreement = await getAgreement(tx, version.agreementId);
  const companies = await tx.db
    .selectFrom(corporateSignatures.as("signed"))
    .innerJoin("companies", "companies.id", "signed.companyId")
    .select(["companies.id", "companies.name"])
    .groupBy("companies.id")
    .where("agreementId", "=", agreement.id)
    .where("revokedAt", "is", null)
    .having(({ fn }) => fn.max("signed.major"), "<", version.major)
    .execute();
  for (const company of companies) {
    const path = listPath({ companyId: company.id, agreementId: agreement.id });
    await mailManagers(
      tx,
      { company, agreement },
      {
        subject: `${company.name} needs to sign again for ${agreement.title}`,
        paragraphs: [
          `The corporate agreement for ${agreement.title} has changed materially and is now at version ${versionLabel(version)}. Until ${company.name} signs it, its people are not covered. Your approved list is kept.`,
        ],
        details: version.changelog ? [`What changed: ${version.changelog}`] : [],
        link: { label: "Sign, or send it to your signatory", path },
      },
    );
  }
}
