import { createHmac, createSecretKey, hkdfSync } from "node:crypto";
import type { Services } from "~/platform/context";

export type Digester = (text: string) => string;

/**
 * Digests that recognise a row or an erased signer without naming anyone. Their key is stored on
 * first use, so that it outlasts SECRET_KEY. It starts from that, as digests already stored did.
 */
export async function loadDigester(
  { db, config }: Services,
  agreementId: number,
): Promise<Digester> {
  const stored = db.selectFrom("digestKeys").select("key").where("agreementId", "=", agreementId);
  if (!(await stored.executeTakeFirst())) {
    const bytes = hkdfSync(
      "sha256",
      config.secretKey,
      "countersign",
      `signers of ${agreementId}`,
      32,
    );
    await db
      .insertInto("digestKeys")
      .values({ agreementId, key: Buffer.from(bytes) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  const key = createSecretKey((await stored.executeTakeFirstOrThrow()).key);
  return (text) => createHmac("sha256", key).update(text).digest("base64url").slice(0, 22);
}

export function signerName({
  accountId,
  email,
}: {
  accountId: number | null;
  email: string | null;
}): string {
  return accountId === null ? (email ?? "").toLowerCase() : `#${accountId}`;
}
