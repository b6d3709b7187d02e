import { sql } from "kysely";
import { transaction, type Context, type Services } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { spend } from "~/platform/rate-limits.server";
import { decrypt, encrypt, SIGN_IN_REQUEST } from "~/platform/secrets.server";
import { holdsGivenRole } from "../fragments.server";
import { safeReturnTo } from "../return-to";
import { LINK_TERMS, mailLink, requireMail } from "./links.server";

/** Does the same for every address, and takes as long: a job decides whether a mail is due. */
export async function askForLink(
  context: Context,
  { email, returnTo }: { email: string; returnTo?: string },
): Promise<void> {
  const { config, ip } = context;
  requireMail(config, email, "email");
  await spend(context, { name: "link-from", key: ip ?? "", points: 30, seconds: 3_600 });
  await spend(context, { name: "link-to", key: email, points: 5, seconds: 3_600 });
  const sealed = encrypt(
    config,
    SIGN_IN_REQUEST,
    JSON.stringify([email, safeReturnTo(config, returnTo, "")]),
  );
  await enqueue(context, "mail-sign-in-link", { sealed });
}

/** Only to someone who has signed in by mail before, or whom we once sent a link. */
export async function mailSignInLink(services: Services, sealed: string): Promise<void> {
  const { config, db } = services;
  const [email, returnTo] = JSON.parse(decrypt(config, SIGN_IN_REQUEST, sealed)) as [
    string,
    string,
  ];
  const user = await db
    .selectFrom("users")
    .select(holdsGivenRole(sql.ref("users.id")).as("hasRole"))
    .where("email", "=", email)
    .where("users.accountId", "is", null)
    .executeTakeFirst();
  const earlier = db.selectFrom("emailLinks").select("email").where("email", "=", email);
  if (!user && !(await earlier.executeTakeFirst())) return;
  const home = user?.hasRole ? "/agreements" : "/companies";
  await transaction(services, (tx) =>
    mailLink(tx, returnTo || home, "Sign in", {
      to: email,
      subject: `Your sign-in link for ${config.branding.name}`,
      paragraphs: [LINK_TERMS],
      footer: "Someone asked for this link. If it was not you, ignore this mail.",
    }),
  );
}
