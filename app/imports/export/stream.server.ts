import { sql, type RawBuilder, type Selectable } from "kysely";
import { versionLabel } from "~/agreements/agreement";
import { getCurrentMajors } from "~/agreements/versions.server";
import { knownHolderId } from "~/companies/access.server";
import { emptyList, getApprovedLists } from "~/companies/lists/export.server";
import type { Services } from "~/platform/context";
import type { Answer } from "~/signatures/answers";
import { approvalOf } from "~/signatures/fragments.server";
import type { Origin } from "~/signatures/origin";
import { issueReceipts } from "~/signatures/receipts/issue.server";
import type { Approval } from "~/signatures/record";
import type { DB } from "~db/schema";
import type { ExportedSignature } from "../files/export-layout";
import { isOwnFormat } from "../files/table";
import {
  writeSignaturesCsv,
  writeSignaturesJson,
  type AnswerColumn,
} from "../files/write-signature-file.server";

/** Only the signatures with an id above `afterId` and up to `throughId`. */
export type IdRange = { afterId?: number; throughId?: number };

type Batch = (ExportedSignature & Pick<Row, "id" | "major">)[];

/** `revise` has the last word on each batch. */
export type Selection = IdRange & { revise?: (batch: Batch) => Promise<Batch> };

type Row = Selectable<DB["signatures"]> & {
  versionMajor: number;
  minor: number;
  companyName: string | null;
  approval: Approval;
  knownHolderId: number | null;
};

const BATCH_SIZE = 500;
/** With the fixed columns, fewer than an import accepts. Further answers share the last column. */
const ANSWER_COLUMNS = 200;

/** An agreement's signatures, oldest first, read only as fast as they are sent. It checks no rights. */
export async function streamSignaturesCsv(
  services: Services,
  agreementId: number,
  range: Selection = {},
): Promise<ReadableStream<Uint8Array>> {
  const columns = await listAnswerColumns(services, agreementId, range);
  return writeSignaturesCsv(readBatches(services, agreementId, range), columns);
}

/** The same as JSON, with receipts. */
export function streamSignaturesJson(
  services: Services,
  agreementId: number,
  range: Selection = {},
): ReadableStream<Uint8Array> {
  async function* withReceipts(): AsyncGenerator<ExportedSignature[]> {
    for await (const batch of readBatches(services, agreementId, range)) {
      const receipts = await issueReceipts(services, batch);
      // This instance cannot vouch for a signature of a text that it never had.
      yield batch.map((row, index) => ({
        ...row,
        receipt: row.major < 1 ? null : receipts[index],
      }));
    }
  }
  return writeSignaturesJson(withReceipts());
}

function within(agreementId: number, { afterId = 0, throughId }: IdRange): RawBuilder<boolean> {
  return sql`signatures.agreement_id = ${agreementId}
    and signatures.id > ${afterId} and signatures.id <= ${throughId ?? Number.MAX_SAFE_INTEGER}`;
}

async function listAnswerColumns(
  { db }: Services,
  agreementId: number,
  range: IdRange,
): Promise<AnswerColumn[]> {
  const found = await sql<AnswerColumn>`
    select answer ->> 'key' as key, answer ->> 'label' as label
    from signatures, jsonb_array_elements(answers) with ordinality as given (answer, position)
    where ${within(agreementId, range)}
    group by 1, 2 order by max(position), min(id) limit ${ANSWER_COLUMNS}`.execute(db);
  return found.rows;
}

/** No connection is held between batches, so a slow reader costs nothing. */
async function* readBatches(
  services: Services,
  agreementId: number,
  range: Selection,
): AsyncGenerator<Batch> {
  const majors = await getCurrentMajors(services, agreementId);
  for (let { afterId } = range; ;) {
    const rows: Row[] = await services.db
      .selectFrom("signatures")
      .innerJoin("agreementVersions as versions", "versions.id", "signatures.versionId")
      .leftJoin("companies", "companies.id", "signatures.companyId")
      .selectAll("signatures")
      .select(["versions.major as versionMajor", "versions.minor", "companies.name as companyName"])
      .select([approvalOf("signatures").as("approval"), knownHolderId.as("knownHolderId")])
      .where(within(agreementId, { ...range, afterId }))
      .orderBy("signatures.id")
      .limit(BATCH_SIZE)
      .execute();
    const lists = await getApprovedLists(
      services,
      agreementId,
      rows.flatMap(({ companyId }) => companyId ?? []),
    );
    const batch = rows.map((row) => ({
      ...toExported(row, lists.get(row.companyId ?? 0)),
      id: row.id,
      major: row.major,
      outdated: row.major !== majors[row.kind],
    }));
    yield range.revise ? await range.revise(batch) : batch;
    if (rows.length < BATCH_SIZE) return;
    afterId = rows.at(-1)?.id;
  }
}

function toExported(row: Row, list = emptyList()): ExportedSignature {
  const origin = row.origin as Origin | null;
  const original = origin && isOwnFormat(origin.format) ? origin : null;
  return {
    ...row,
    holderId: row.knownHolderId,
    version: original?.version ?? versionLabel({ major: row.versionMajor, minor: row.minor }),
    textHash: original?.textHash ?? row.textSha256,
    agreementName: original?.agreementName ?? row.agreementName,
    authority: original?.authority ?? row.authority,
    answers: row.answers as Answer[],
    company:
      row.companyName === null
        ? undefined
        : {
            name: row.companyName,
            title: row.title,
            key: String(row.companyId),
            approval: row.approval,
            ...list,
          },
  };
}
