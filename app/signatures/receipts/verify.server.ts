import { compactVerify, createLocalJWKSet, errors, type JSONWebKeySet } from "jose";
import * as v from "valibot";
import { Refusal } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import { claimsSchema, RECEIPT_TYPE, wasWitnessed, type Claims } from "./claims";
import { ALGORITHM } from "./keys.server";

export type FoundReceipt = {
  position: number;
  jws: string | null;
  /** What an export shows beside the receipt. */
  row?: Record<string, unknown>;
};

/** `{"alg"` in base64url: how every receipt starts. */
const START = "eyJhbGci";
/** An Ed25519 signature in base64url. */
const SIGNATURE_LENGTH = 86;

const exportSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ signatures: v.array(v.looseObject({ receipt: v.nullish(v.string(), null) })) }),
);

function inExport(json: string): FoundReceipt[] {
  const parsed = v.safeParse(exportSchema, json, { abortEarly: true });
  if (!parsed.success) {
    throw new Refusal(
      "invalid",
      "This is not a whole JSON export of signatures. Download it again, or give a single receipt.",
    );
  }
  return parsed.output.signatures.map((row, at) => ({ position: at + 1, jws: row.receipt, row }));
}

/** A copy from a PDF or a mail is broken into lines, and may have other words around it. */
function inText(text: string): FoundReceipt[] {
  const parts = text.replace(/[\s>\u00ad\u200b]+/g, "").split(".");
  const found: FoundReceipt[] = [];
  for (let at = 0; at < parts.length; at++) {
    const [header = "", payload = "", signature = ""] = parts.slice(at, at + 3);
    const start = header.lastIndexOf(START);
    if (start < 0) continue;
    const jws = [header.slice(start), payload, signature.slice(0, SIGNATURE_LENGTH)].join(".");
    found.push({ position: found.length + 1, jws });
    at++;
  }
  return found;
}

/** The receipts in a `.jws` file, a JSON export, or pasted text. It refuses if there are none. */
function findReceipts(content: string): FoundReceipt[] {
  const text = content.trim();
  if (text.startsWith("%PDF")) {
    throw new Refusal(
      "invalid",
      "This is the PDF. Open it and copy the block of letters under “Receipt”, or use the .jws file.",
    );
  }
  const found = text.startsWith("{") ? inExport(text) : inText(text);
  if (found.some(({ jws }) => jws !== null)) return found;
  throw new Refusal(
    "invalid",
    `There is no receipt in this. A receipt is a block of letters that starts with “${START}”; a JSON export carries one for each signature.`,
  );
}

export type Verification = {
  genuine: Claims[];
  /** `position` counts from 1, among a file's receipts or an export's signatures. */
  failures: { position: number; problem: string }[];
  /** An export's signatures that carry no receipt, as erased ones do. They prove nothing. */
  withoutReceipt: number;
  /** How many genuine receipts are for the text that was given; null if none was given. */
  forText: number | null;
};

type Keys = ReturnType<typeof createLocalJWKSet>;

const publicKey = v.object({
  kty: v.literal("OKP"),
  crv: v.literal("Ed25519"),
  x: v.pipe(v.string(), v.regex(/^[\w-]{43}$/)),
  kid: v.string(),
});

const keyFile = v.pipe(
  v.string(),
  v.transform((text) => text.trim()),
  v.parseJson(),
  v.union([v.object({ keys: v.pipe(v.array(publicKey), v.nonEmpty()) }), publicKey]),
);

/** A saved `jwks.json`, or one key out of it. */
export function readKeyFile(text: string): JSONWebKeySet {
  const parsed = v.safeParse(keyFile, text);
  if (parsed.success) return "keys" in parsed.output ? parsed.output : { keys: [parsed.output] };
  throw new Refusal(
    "invalid",
    "The key file holds no Ed25519 public key. Save the issuing site's /.well-known/jwks.json, and give that file.",
  );
}

/** An export shows each signature beside its receipt, and a reader believes what is shown. */
function contradiction(claims: Claims, { row }: FoundReceipt): string | undefined {
  const { signer, signedAt, source, kind, textSha256, version } = claims;
  // An imported signature is exported with the version and hash that its own file gave.
  const text = wasWitnessed(claims) ? { textHash: textSha256, version } : {};
  const signed = Object.entries({ ...signer, signedAt, source, kind, ...text });
  const differing = signed.find(([key, value]) => row && key in row && row[key] !== value);
  return differing && `The export's “${differing[0]}” is not the one in its receipt.`;
}

/** Only `keys` are consulted: a key or a key's address in the receipt's own header is ignored. */
async function verify(found: FoundReceipt, keys: Keys): Promise<Claims | string> {
  try {
    const { payload, protectedHeader } = await compactVerify(found.jws ?? "", keys, {
      algorithms: [ALGORITHM],
    });
    const claims = v.safeParse(claimsSchema, JSON.parse(new TextDecoder().decode(payload)));
    if (protectedHeader.typ !== RECEIPT_TYPE || !claims.success) {
      return "The key signed it, but it is not a receipt that this release can read.";
    }
    return contradiction(claims.output, found) ?? claims.output;
  } catch (error) {
    return error instanceof errors.JWKSNoMatchingKey
      ? "It was signed with another key, so it comes from another site, or is forged."
      : "Its digital signature does not match: it was altered, copied incompletely, or forged.";
  }
}

/** Saving or pasting a text changes its line ends, and may add a byte order mark or a last newline. */
function hashesOf(text: string): string[] {
  const plain = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return [text, plain, plain.trimEnd(), `${plain.trimEnd()}\n`].map(sha256);
}

const AT_ONCE = 200;

/** Checks every receipt in `content`. It needs neither the database nor the network. */
export async function verifyReceipts(
  content: string,
  keySet: JSONWebKeySet,
  text?: string,
): Promise<Verification> {
  const keys = createLocalJWKSet(keySet);
  const all = findReceipts(content);
  const carried = all.filter(({ jws }) => jws !== null);
  const genuine: Claims[] = [];
  const failures: Verification["failures"] = [];
  for (let start = 0; start < carried.length; start += AT_ONCE) {
    const batch = carried.slice(start, start + AT_ONCE);
    const outcomes = await Promise.all(
      batch.map(async (found) => [found.position, await verify(found, keys)] as const),
    );
    for (const [position, outcome] of outcomes) {
      if (typeof outcome === "string") failures.push({ position, problem: outcome });
      else genuine.push(outcome);
    }
  }
  const hashes = text === undefined ? null : hashesOf(text);
  return {
    genuine,
    failures,
    withoutReceipt: all.length - carried.length,
    forText: hashes && genuine.filter(({ textSha256 }) => hashes.includes(textSha256)).length,
  };
}
