import type { AppCredentials } from "~/platform/config";
import type { Services } from "~/platform/context";
import { decrypt, encrypt } from "~/platform/secrets.server";

type Scope = Pick<Services, "config" | "db">;

const PURPOSE = "GitHub App credentials";

/** The App given by settings, else the one that the set-up wizard stored. */
export async function loadCredentials({ config, db }: Scope): Promise<AppCredentials | null> {
  if (config.github.credentials) return config.github.credentials;
  const stored = await db.selectFrom("githubApp").select("credentials").executeTakeFirst();
  if (!stored) return null;
  return JSON.parse(decrypt(config, PURPOSE, stored.credentials)) as AppCredentials;
}

/** It needs no SECRET_KEY to tell. */
export async function hasStoredCredentials({ db }: Scope): Promise<boolean> {
  return (await db.selectFrom("githubApp").select("singleton").execute()).length > 0;
}

export async function storeCredentials(
  { config, db }: Scope,
  credentials: AppCredentials,
): Promise<void> {
  await db
    .insertInto("githubApp")
    .values({ credentials: encrypt(config, PURPOSE, JSON.stringify(credentials)) })
    .execute();
}

export async function forgetCredentials({ db }: Scope): Promise<void> {
  await db.deleteFrom("githubApp").execute();
}
