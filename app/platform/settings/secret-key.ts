import { randomBytes, randomUUID, scryptSync } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../config";

type Key = Pick<Config, "secretKey" | "secretKeyFrom">;

export const secretKeyFile = (dataDir: string): string => join(dataDir, "secret-key");

function unusable(dataDir: string, cause: unknown): Error {
  return new Error(
    `DATA_DIR: The secret key cannot be kept in ${dataDir} (${(cause as NodeJS.ErrnoException).code}). Choose a folder that has room and that this user can read and write, or set SECRET_KEY.`,
    { cause },
  );
}

/** The setting, else the file in `dataDir`, else a new key that is not yet kept anywhere. */
export function findSecretKey(setting: string | undefined, dataDir: string): Key {
  if (setting) return { secretKey: setting, secretKeyFrom: "setting" };
  const file = secretKeyFile(dataDir);
  if (!existsSync(file)) {
    return { secretKey: randomBytes(32).toString("hex"), secretKeyFrom: "nowhere" };
  }
  let secretKey: string;
  try {
    secretKey = readFileSync(file, "utf8").trim();
  } catch (cause) {
    throw unusable(dataDir, cause);
  }
  if (secretKey.length >= 32) return { secretKey, secretKeyFrom: "file" };
  throw new Error(
    `${file} holds no key. Restore it from your copy, or set SECRET_KEY. If the key is gone for good, delete the file and run “countersign replace-lost-key”.`,
  );
}

/** Writes a new key to `dataDir`. If another process was first, its key is the one. */
export function withKeptKey(config: Config): Config {
  const { dataDir, secretKey, secretKeyFrom } = config;
  if (secretKeyFrom !== "nowhere") return config;
  const file = secretKeyFile(dataDir);
  const draft = `${file}.${randomUUID()}`;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    writeFileSync(draft, secretKey, { mode: 0o600, flush: true });
    // A link appears whole or not at all, and never replaces another process's key.
    linkSync(draft, file);
  } catch (cause) {
    if (!existsSync(file)) throw unusable(dataDir, cause);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
  return { ...config, ...findSecretKey(undefined, dataDir) };
}

/** Identifies the key in use without revealing it. Null if there is none yet. */
export function secretKeyFingerprint({ secretKey, secretKeyFrom }: Key): string | null {
  if (secretKeyFrom === "nowhere") return null;
  return scryptSync(secretKey, "countersign fingerprint", 16).toString("hex");
}
