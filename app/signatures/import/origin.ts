import type { FileFormat, FileSignature } from "../files/types";

/** What the file said of an imported signature. */
export type Origin = {
  format: FileFormat;
  source: string | null;
  version: string | null;
  textHash: string | null;
};

export function originOf({ source, version, textHash }: FileSignature, format: FileFormat): Origin {
  return { format, source, version, textHash };
}
