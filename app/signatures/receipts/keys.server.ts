import {
  calculateJwkThumbprint,
  exportJWK,
  generateKeyPair,
  importJWK,
  type CryptoKey,
  type JSONWebKeySet,
} from "jose";
import type { HasDb, Services } from "~/platform/context";
import { canDecrypt, decrypt, encrypt, WrongKeyError } from "~/platform/secrets.server";

export const ALGORITHM = "EdDSA";

const CURVE = { kty: "OKP", crv: "Ed25519" } as const;
const PURPOSE = "receipt key";

export type SigningKey = { keyId: string; privateKey: CryptoKey };

type Scope = Pick<Services, "config" | "db">;

/** Of several processes that make the same generation at once, one wins. */
async function makeKey({ config, db }: Scope, generation: number): Promise<void> {
  const { privateKey } = await generateKeyPair(ALGORITHM, { extractable: true });
  const { x, d } = (await exportJWK(privateKey)) as { x: string; d: string };
  const keyId = await calculateJwkThumbprint({ ...CURVE, x });
  await db
    .insertInto("receiptKeys")
    .values({ generation, keyId, publicKey: x, privateKey: encrypt(config, PURPOSE, d) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** The first key is made on first use. Only `replaceSigningKey` makes another. */
export async function getSigningKey({ config, db }: Scope): Promise<SigningKey> {
  const stored = await db.selectFrom("receiptKeys").selectAll().execute();
  if (stored.length === 0)
    return makeKey({ config, db }, 1).then(() => getSigningKey({ config, db }));
  const key = stored.find(({ privateKey }) => canDecrypt(config, PURPOSE, privateKey));
  if (!key) throw new WrongKeyError(PURPOSE);
  const jwk = { ...CURVE, x: key.publicKey, d: decrypt(config, PURPOSE, key.privateKey) };
  return { keyId: key.keyId, privateKey: await importJWK(jwk, ALGORITHM) };
}

/** Earlier keys stay published but can never sign again, even if their SECRET_KEY turns up. */
export async function replaceSigningKey(tx: Scope): Promise<void> {
  const retired = await tx.db
    .updateTable("receiptKeys")
    .set({ privateKey: "" })
    .returning("generation")
    .execute();
  await makeKey(tx, Math.max(0, ...retired.map(({ generation }) => generation)) + 1);
}

/** Whether SECRET_KEY opens any stored key; null while there is none. It makes no key. */
export async function opensReceiptKey({ config, db }: Scope): Promise<boolean | null> {
  const stored = await db.selectFrom("receiptKeys").select("privateKey").execute();
  if (stored.length === 0) return null;
  return stored.some(({ privateKey }) => canDecrypt(config, PURPOSE, privateKey));
}

/** Every key that has signed here. It needs no SECRET_KEY. */
export async function listPublicKeys({ db }: HasDb): Promise<JSONWebKeySet> {
  const stored = await db
    .selectFrom("receiptKeys")
    .select(["keyId as kid", "publicKey as x"])
    .orderBy("generation")
    .execute();
  return { keys: stored.map((key) => ({ ...CURVE, ...key, alg: ALGORITHM, use: "sig" })) };
}

/** Never empty, so that the key can be saved before anyone has signed. */
export async function publishKeys(services: Services): Promise<JSONWebKeySet> {
  await getSigningKey(services);
  return listPublicKeys(services);
}
