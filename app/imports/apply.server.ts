import { sql } from "kysely";
import type { Agreement, TextKind } from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import { holdAgreement, listVersionRefs, type VersionRef } from "~/agreements/versions.server";
import { audit } from "~/audit/record.server";
import { getAccounts } from "~/installations/accounts.server";
import { transaction, type Context, type Services } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { recheckAgreement, recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { loadDigester, signerName } from "~/signatures/digests.server";
import type { FileFormat } from "~/signatures/origin";
import { writeSignatures, type NewSignature } from "~/signatures/write.server";
import { companyNotices, planCompanies, type PlannedCompany } from "./companies/plan.server";
import { writeCompanies } from "./companies/write.server";
import type { SignatureFile, SignatureRow } from "./files/types";
import { loadHistory, originOf, rowName, type History } from "./history.server";
import { signingDate } from "./place-version";
import {
  planIndividuals,
  type Holders,
  type Plan,
  type PlannedRow,
  type SkippedRow,
} from "./plan.server";
import type { ImportResult } from "./status";

const BATCH_SIZE = 2_000;

/** Returns how many were written: someone who signs at this very moment needs no imported row. */
async function insertIndividuals(
  tx: Context,
  agreementId: number,
  format: FileFormat,
  planned: PlannedRow[],
): Promise<number> {
  const digest = await loadDigester(tx, agreementId);
  let written = 0;
  for (let start = 0; start < planned.length; start += BATCH_SIZE) {
    const batch = planned
      .slice(start, start + BATCH_SIZE)
      .map(({ row, written: asWritten, place: { version, major } }): NewSignature => ({
        text: { ...version, major, sha256: major < 1 ? (row.textHash ?? "") : version.sha256 },
        accountId: row.accountId,
        holderId: row.holderId,
        login: row.login,
        name: row.name,
        email: row.email,
        answers: row.answers,
        source: "imported",
        ip: row.ip,
        signedAt: signingDate(row),
        recordedBy: tx.actor?.userId,
        revokedAt: row.revokedAt,
        revokeReason: row.revokeReason,
        origin: originOf(row, format),
        importKey: digest(rowName(asWritten)),
        signerKey: digest(signerName(row)),
      }));
    written += (await writeSignatures(tx, agreementId, batch)).length;
  }
  // Until autovacuum comes round, the lists would be planned for a table that was nearly empty.
  if (written >= BATCH_SIZE) await sql`analyze (skip_locked) signatures`.execute(tx.db);
  return written;
}

async function rememberSkipped(
  tx: Context,
  agreementId: number,
  skipped: SkippedRow[],
): Promise<void> {
  if (skipped.length === 0) return;
  const digest = await loadDigester(tx, agreementId);
  for (let start = 0; start < skipped.length; start += BATCH_SIZE) {
    const rows = skipped
      .slice(start, start + BATCH_SIZE)
      .map(({ written, accountId }) => ({ agreementId, key: digest(rowName(written)), accountId }));
    await tx.db
      .insertInto("skippedRows")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

/** A file that is read, and whose logins GitHub has answered for. */
export type Resolved = { agreement: Agreement; file: SignatureFile; holders: Holders };

const SAMPLE_SIZE = 100;
/** Past this, naming the people in a job costs more than checking every pull request. */
const MAX_RECHECKED_PEOPLE = 1_000;

/** `rows` is all that will be written, in the file's order; `accepted` is its individuals. */
type FilePlan = Plan & { rows: SignatureRow[]; companies: PlannedCompany[] };

async function planFile(
  services: Services,
  { agreement, file, holders }: Resolved,
  history: History,
): Promise<FilePlan> {
  const versions = await listVersionRefs(services, agreement.id);
  const of = (text: TextKind): VersionRef[] => versions.filter(({ kind }) => kind === text);
  const people = await planIndividuals(file, of("individual"), history, holders);
  const companies = await planCompanies(services, agreement.id, file, of("corporate"));
  const corporate = companies.companies.flatMap(({ signatures }) => signatures);
  return {
    ...people,
    rows: [...people.accepted, ...corporate].map(({ row }) => row).sort((a, b) => a.row - b.row),
    companies: companies.companies,
    notices: [...people.notices, ...companyNotices(corporate, of("corporate"))],
    duplicates: people.duplicates + companies.duplicates,
    rejected: [...people.rejected, ...companies.rejected],
  };
}

async function describe(
  services: Services,
  file: SignatureFile,
  plan: FilePlan,
): Promise<ImportResult> {
  const now = new Date();
  const sample = plan.rows.slice(0, SAMPLE_SIZE);
  const accounts = await getAccounts(
    services,
    sample.flatMap(({ accountId }) => accountId ?? []),
  );
  return {
    imported: plan.rows.length,
    duplicates: file.duplicates + plan.duplicates,
    rejected: [...file.rejected, ...plan.rejected].sort((a, b) => a.row - b.row),
    signatures: sample.map((row) => ({
      login: accounts.get(row.accountId ?? 0)?.login ?? row.login,
      email: row.email,
      name: row.name,
      company: row.company?.name ?? null,
      signedAt: signingDate(row) ?? now,
      revokedAt: row.revokedAt,
    })),
    notices: [...file.notices, ...plan.notices],
  };
}

/** What `applyImport` would do now. */
export async function previewImport(
  services: Services,
  resolved: Resolved,
  known?: History,
): Promise<ImportResult> {
  const history = known ?? (await loadHistory(services, resolved.agreement.id));
  return describe(services, resolved.file, await planFile(services, resolved, history));
}

function recheckSigners(tx: Context, agreementId: number, rows: SignatureRow[]): Promise<void> {
  if (rows.length > MAX_RECHECKED_PEOPLE || rows.some(({ kind }) => kind === "corporate")) {
    return recheckAgreement(tx, agreementId);
  }
  return recheckPeople(tx, {
    agreementId,
    accountIds: rows.flatMap(({ accountId, holderId }) => accountId ?? holderId ?? []),
    emails: rows.flatMap(({ email }) => email ?? []),
  });
}

/** Writes every new row or none, with one audit row and one re-check. */
export function applyImport(
  context: Context,
  resolved: Resolved,
  fileName: string | null,
): Promise<ImportResult> {
  const { agreement, file } = resolved;
  return transaction(context, async (tx) => {
    await holdAgreement(tx, agreement.id, "shared");
    const { deletedAt, accountId } = await getAgreement(tx, agreement.id);
    if (deletedAt || accountId !== agreement.accountId) {
      throw new Refusal(
        "conflict",
        "The agreement was deleted or transferred, so nothing was imported.",
      );
    }
    // No index keeps revoked rows from being written twice, so imports take turns.
    await lock(tx, `import:${agreement.id}`);
    await lock(tx, `paper-signatures:${agreement.id}`);
    const history = await loadHistory(tx, agreement.id);
    const plan = await planFile(tx, resolved, history);
    const result = await describe(tx, file, plan);
    const written = await insertIndividuals(tx, agreement.id, file.format, plan.accepted);
    await rememberSkipped(tx, agreement.id, plan.skipped);
    await writeCompanies(tx, agreement, plan.companies, {
      format: file.format,
      hasErased: (row) => history.hasErased(row),
    });
    const overtaken = plan.accepted.length - written;
    const counts = {
      imported: result.imported - overtaken,
      duplicates: result.duplicates + overtaken,
    };
    if (counts.imported === 0) return { ...result, ...counts };
    await audit(tx, {
      action: "signatures.imported",
      subject: { type: "agreement", id: agreement.id },
      agreement,
      after: { fileName, format: file.format, ...counts, rejected: result.rejected.length },
    });
    await recheckSigners(tx, agreement.id, plan.rows);
    return { ...result, ...counts };
  });
}
