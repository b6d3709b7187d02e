import { Refusal, type RefusalCode } from "~/platform/refusal";
import { SignatureFileError, type SignatureFileErrorCode } from "./files/errors";
import { readSignatureFile } from "./files/read-signature-file.server";
import type { MaterialChange, SignatureFile } from "./files/types";
import type { Reading, ReadingOptions } from "./status";

/** `file` is null while the reading holds a question or a fault. */
export type ReadFile = { reading: Reading; file: SignatureFile | null };

export type UploadOptions = ReadingOptions & { materialChanges: MaterialChange[] };

const codes: Partial<Record<SignatureFileErrorCode, RefusalCode>> = {
  file_too_large: "too_large",
  too_many_rows: "too_large",
  too_many_columns: "too_large",
};

/** Refuses a file that no choice of options would make readable. */
export function readUpload(bytes: Uint8Array, { columns, ...options }: UploadOptions): ReadFile {
  try {
    const file = readSignatureFile(bytes, { ...options, mapping: { ...columns } });
    const reading = { format: file.format, columns: file.columns, question: file.question };
    return { reading, file: file.question ? null : file };
  } catch (error) {
    if (!(error instanceof SignatureFileError)) throw error;
    if (!error.columns) throw new Refusal(codes[error.code] ?? "invalid", error.message);
    return { reading: { format: null, columns: error.columns, fault: error.message }, file: null };
  }
}

/** For a caller that has no preview in which to settle the matter. */
export function unsettled({ question, fault = "" }: Reading): Refusal {
  if (!question) return new Refusal("invalid", fault);
  const choices = question.choices.map(({ value }) => `${question.option}=${value}`).join(" or ");
  const message = `${question.message} Pass ${choices}.`;
  return new Refusal("invalid", message, { fields: { [question.option]: [message] } });
}
