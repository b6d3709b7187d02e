import { signerName } from "~/signatures/digests.server";
import type { FileFormat, Origin } from "~/signatures/origin";
import type { FileSignature, SignatureRow } from "./files/types";

export function originOf(row: FileSignature, format: FileFormat): Origin {
  const { source, version, textHash, agreementName, authority } = row;
  const origin = { format, source, version, textHash, agreementName, authority };
  return row.holderId ? { ...origin, namesHolder: true } : origin;
}

/** Tells a row from all others as its file wrote it, whoever holds its login by now. */
export function rowName(row: SignatureRow): string {
  const signer = row.accountId === null && row.login ? row.login.toLowerCase() : signerName(row);
  return JSON.stringify([signer, row.signedAt?.getTime(), row.version]);
}
