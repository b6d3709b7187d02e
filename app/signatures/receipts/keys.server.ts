import {
  calculateJwkThumbprint,
  exportJWK,
  generateKeyPair,
  importJWK,
  type CryptoKey,
  type JSONWebKeySet,
} from "jose";
import type { HasDb, Services } from "~/platform/context";
import { decrypt, encrypt } from "~/platform/secrets.server";

export const ALGORITHM = "EdDSA";

const CURVE = { kty: "OKP", crv: "Ed25519" } as const;
const PURPOSE = "receipt key";

export type SigningKey = { keyId: string; privateKey: CryptoKey };

function open({ config }: Services, sealed: string): string | null {
  try {
    return decrypt(config, PURPOSE, sealed);
  } catch {
    return null;
  }
}

/** Of several processes that make the same generation at once, one wins. */
async function makeKey({ config, db }: Services, generation: number): Promise<void> {
  const { privateKey } = await generateKeyPair(ALGORITHM, { extractable: true });
  const { x, d } = (await exportJWK(privateKey)) as { x: string; d: string };
  const keyId = await calculateJwkThumbprint({ ...CURVE, x });
  await db
    .insertInto("receiptKeys")
    .values({ generation, keyId, publicKey: x, privateKey: encrypt(config, PURPOSE, d) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Made on first use. A lost SECRET_KEY must not stop people signing, so it leads to a new key. */
export async function getSigningKey(services: Services): Promise<SigningKey> {
  const stored = await services.db.selectFrom("receiptKeys").selectAll().execute();
  for (const { keyId, publicKey, privateKey } of stored) {
    const d = open(services, privateKey);
    if (d) return { keyId, privateKey: await importJWK({ ...CURVE, x: publicKey, d }, ALGORITHM) };
  }
  if (stored.length > 0) {
    services.log.warn("SECRET_KEY does not open the receipt key, so a new one signs from now on");
  }
  await makeKey(services, Math.max(0, ...stored.map(({ generation }) => generation)) + 1);
  return getSigningKey(services);
}

/** Whether SECRET_KEY opens any stored key; null while there is none. It makes no key. */
export async function opensReceiptKey(services: Services): Promise<boolean | null> {
  const stored = await services.db.selectFrom("receiptKeys").select("privateKey").execute();
  return stored.length === 0 ? null : stored.some(({ privateKey }) => open(services, privateKey));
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
