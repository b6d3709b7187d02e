import { readFile, stat } from "node:fs/promises";
import type { JSONWebKeySet } from "jose";
import { loadConfig } from "~/platform/settings.server";
import { listPublicKeys } from "~/signatures/receipts/keys.server";
import { reportOn } from "~/signatures/receipts/report";
import { readKeyFile, verifyReceipts } from "~/signatures/receipts/verify.server";
import { connect } from "~db/connect";
import { hasEmbeddedDatabase, withDatabase } from "../database";

const LIMIT_MEGABYTES = 500;

const HOW_TO_GET_A_KEY = `Save the key from the site that you know issued the receipt, and give it:
  curl -o jwks.json https://THAT-SITE/.well-known/jwks.json
  countersign verify FILE --key jwks.json`;

export const summary = "Check a receipt or a JSON export";
export const operands = ["FILE"];
export const options = { key: "FILE", text: "FILE" };

async function read(path: string): Promise<string> {
  const { size } = await stat(path).catch(unreadable);
  if (size > LIMIT_MEGABYTES * 1024 * 1024) {
    throw new Error(`${path} is over the limit of ${LIMIT_MEGABYTES} MB. Check it in parts.`);
  }
  return readFile(path, "utf8").catch(unreadable);

  function unreadable(cause: NodeJS.ErrnoException): never {
    throw new Error(`${path} cannot be read (${cause.code}). Check the path.`, { cause });
  }
}

/** It makes no database, and no key, where there is none. */
async function ownKeys(): Promise<JSONWebKeySet> {
  const config = loadConfig(process.env);
  if (!config.databaseUrl && !hasEmbeddedDatabase(config.dataDir)) {
    throw new Error(
      `No instance's data is here, so there is no key to check with. ${HOW_TO_GET_A_KEY}`,
    );
  }
  const keySet = await withDatabase(config, (url, defer) => {
    const db = connect(url);
    defer(() => db.destroy());
    return listPublicKeys({ db }).catch((cause: Error) => {
      throw new Error(
        `This instance's key cannot be read (${cause.message}). ${HOW_TO_GET_A_KEY}`,
        { cause },
      );
    });
  });
  if (keySet.keys.length > 0) return keySet;
  throw new Error(`This instance has issued no receipts. ${HOW_TO_GET_A_KEY}`);
}

/** Names come from signers, and must not steer the terminal or pose as a line of the report. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, " ");
}

export async function run(
  [file = ""]: string[],
  values: { key?: string; text?: string },
): Promise<void> {
  const content = await read(file);
  const text = values.text === undefined ? undefined : await read(values.text);
  const keys = values.key === undefined ? await ownKeys() : readKeyFile(await read(values.key));
  const { passed, headline, notes, facts } = reportOn(await verifyReceipts(content, keys, text));
  const lines = [
    `${headline}.`,
    ...notes,
    ...facts.map(({ label, value }) => `  ${label.padEnd(16)}${value}`),
  ];
  console.log(lines.map(printable).join("\n"));
  if (!passed) process.exitCode = 1;
}
