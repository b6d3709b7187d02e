import type { FileFormat, FileSignature } from "../files/types";

/** What the file said of an imported signature. */
export type Origin = {
  format: FileFormat;
  source: string | null;
  version: string | null;
  textHash: string | null;
  agreementName?: string;
  authority?: string | null;
};

export function originOf(row: FileSignature, format: FileFormat): Origin {
  const { source, version, textHash, agreementName, authority } = row;
  return { format, source, version, textHash, agreementName, authority };
}
