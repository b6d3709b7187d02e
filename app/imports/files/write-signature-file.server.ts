import {
  streamCsv,
  streamText,
  type Batches,
  type SpreadsheetColumn,
} from "~/platform/spreadsheet";
import {
  answerHeaders,
  FIXED_COLUMNS,
  JSON_EXPORT_FORMAT,
  OTHER_ANSWERS_HEADER,
  type ExportedSignature,
} from "./export-layout";
import type { FileAnswer, FileSignature } from "./types";

export interface AnswerColumn {
  key?: string | null;
  label: string;
}

interface CsvRow {
  signature: FileSignature;
  placed: (FileAnswer["value"] | undefined)[];
  unplaced: FileAnswer[];
}

/**
 * The header is sent before any row is read, so the caller lists the answers' columns: each
 * distinct key and label. An answer that has no column goes, as JSON, into the last one.
 */
export function writeSignaturesCsv(
  batches: Batches<ExportedSignature>,
  answerColumns: readonly AnswerColumn[],
): ReadableStream<Uint8Array> {
  const distinct = new Map(answerColumns.map((column) => [identify(column), column.label]));
  const positions = new Map([...distinct.keys()].map((identity, index) => [identity, index]));
  const columns: SpreadsheetColumn<CsvRow>[] = [
    ...FIXED_COLUMNS.map(([header, , read]) => ({
      header,
      value: (row: CsvRow) => read(row.signature),
    })),
    ...answerHeaders([...distinct.values()]).map((header, index) => ({
      header,
      value: (row: CsvRow) => row.placed[index],
    })),
    {
      header: OTHER_ANSWERS_HEADER,
      value: ({ unplaced }) => (unplaced.length > 0 ? JSON.stringify(unplaced) : null),
    },
  ];
  async function* rows(): AsyncGenerator<CsvRow[]> {
    for await (const batch of batches) {
      yield batch.map((signature) => placeAnswers(signature, positions));
    }
  }
  return streamCsv(columns, rows());
}

function identify({ key, label }: AnswerColumn): string {
  return `${key ?? ""}\0${label}`;
}

function placeAnswers(signature: FileSignature, positions: Map<string, number>): CsvRow {
  const row: CsvRow = { signature, placed: [], unplaced: [] };
  for (const { key, label, value } of signature.answers) {
    const index = positions.get(identify({ key, label }));
    if (index !== undefined && row.placed[index] === undefined) row.placed[index] = value;
    else row.unplaced.push({ key, label, value });
  }
  return row;
}

/** One JSON document, with a signature on each line. */
export function writeSignaturesJson(
  batches: Batches<ExportedSignature>,
): ReadableStream<Uint8Array> {
  async function* chunks(): AsyncGenerator<string> {
    yield `{"format":"${JSON_EXPORT_FORMAT}","signatures":[`;
    let separator = "\n";
    for await (const batch of batches) {
      if (batch.length === 0) continue;
      yield separator + batch.map(toJson).join(",\n");
      separator = ",\n";
    }
    yield "\n]}\n";
  }
  return streamText(chunks());
}

// Properties are named one by one, so that nothing else on a database row can leak into the file.
function toJson(signature: ExportedSignature): string {
  const { company } = signature;
  return JSON.stringify({
    name: signature.name,
    login: signature.login,
    accountId: signature.accountId,
    email: signature.email,
    signedAt: signature.signedAt,
    version: signature.version,
    ip: signature.ip,
    source: signature.source,
    kind: signature.kind,
    company: company && {
      name: company.name,
      title: company.title,
      domains: company.domains,
      emails: company.emails,
      logins: company.logins,
      organizations: company.organizations,
      shutOut: company.shutOut,
      accountIds: company.accountIds,
      key: company.key,
      approval: company.approval,
    },
    revokedAt: signature.revokedAt,
    revokeReason: signature.revokeReason,
    textHash: signature.textHash,
    outdated: signature.outdated,
    holderId: signature.holderId ?? undefined,
    agreementName: signature.agreementName,
    authority: signature.authority ?? undefined,
    answers: signature.answers.map(({ key, label, value }) => ({ key, label, value })),
    receipt: signature.receipt ?? null,
  });
}
