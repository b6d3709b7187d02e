import { createCipheriv, createDecipheriv, createHash, hkdfSync, randomBytes } from "node:crypto";
import type { Config } from "./config";

// The purposes that parts of queued jobs are encrypted for.
export const QUEUED_MAIL = "queued mail";
export const SIGN_IN_REQUEST = "sign-in link request";
export const ERASED_IDENTIFIERS = "erased identifiers";

const IV_BYTES = 12;
const TAG_BYTES = 16;

/** Each purpose has its own key, so that one kind of secret cannot be passed off as another. */
function keyFor({ secretKey }: Config, purpose: string): Buffer {
  return Buffer.from(hkdfSync("sha256", secretKey, "countersign", purpose, 32));
}

/** AES-256-GCM under SECRET_KEY, as `v1.` and the base64url of IV, tag and ciphertext. */
export function encrypt(config: Config, purpose: string, text: string): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv("aes-256-gcm", keyFor(config, purpose), iv);
  const body = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
  return `v1.${Buffer.concat([iv, cipher.getAuthTag(), body]).toString("base64url")}`;
}

export class WrongKeyError extends Error {
  constructor(purpose: string, cause?: unknown) {
    super(
      `SECRET_KEY does not open the stored ${purpose}. Set it to the key that this database was used with.`,
      { cause },
    );
  }
}

export function decrypt(config: Config, purpose: string, sealed: string): string {
  const bytes = Buffer.from(sealed.slice("v1.".length), "base64url");
  try {
    const iv = bytes.subarray(0, IV_BYTES);
    const decipher = createDecipheriv("aes-256-gcm", keyFor(config, purpose), iv);
    decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    const body = bytes.subarray(IV_BYTES + TAG_BYTES);
    return Buffer.concat([decipher.update(body), decipher.final()]).toString("utf8");
  } catch (cause) {
    throw new WrongKeyError(purpose, cause);
  }
}

export function canDecrypt(config: Config, purpose: string, sealed: string): boolean {
  try {
    decrypt(config, purpose, sealed);
    return true;
  } catch {
    return false;
  }
}

/** A secret for a cookie, a link or a key. Store only its `sha256`. */
export function randomToken(): string {
  return randomBytes(32).toString("base64url");
}

export function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
