import type { FileFormat, FileSignature } from "../files/types";

/** What the file said of an imported signature. */
export type Origin = {
  format: FileFormat;
  source: string | null;
  version: string | null;
  textHash: string | null;
  agreementName?: string;
  authority?: string | null;
  /** It gave the account that had proved the address. */
  namesHolder?: true;
};

export function originOf(row: FileSignature, format: FileFormat): Origin {
  const { source, version, textHash, agreementName, authority } = row;
  const origin = { format, source, version, textHash, agreementName, authority };
  return row.holderId ? { ...origin, namesHolder: true } : origin;
}
