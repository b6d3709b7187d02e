import { sql } from "kysely";
import type { Agreement, TextKind } from "~/agreements/agreement";
import type { Services } from "~/platform/context";
import { loadCoverage } from "./coverage.server";
import { findObstacles, type Reading } from "./overrides";
import { readingColumns } from "./reading.server";
import type { Coverage } from "./verdict";

function withOutdated(coverage: Coverage, kind: TextKind): Coverage {
  const lapsed =
    kind === "individual" ? { signature: null, claimedSignature: null } : { listings: [] };
  return {
    ...coverage,
    accounts: new Map([...coverage.accounts].map(([id, facts]) => [id, { ...facts, ...lapsed }])),
    offlineSignatures: kind === "individual" ? new Map() : coverage.offlineSignatures,
  };
}

/** How many open pull requests pass now, and would not once everyone had to sign this text again. */
export async function countBlockedByResigning(
  services: Services,
  agreement: Agreement,
  kind: TextKind,
): Promise<number> {
  const { rows } = await sql<Reading>`
    select number, base_sha, problem, ${readingColumns(agreement.id)} from pull_requests p
    where agreement_id = ${agreement.id} and open and verdict = 'success'`.execute(services.db);
  if (rows.length === 0) return 0;
  const everyone = rows.flatMap(({ appearances }) => appearances);
  const afterwards = withOutdated(await loadCoverage(services, agreement, everyone), kind);
  return rows.filter((reading) => findObstacles(reading, afterwards).blockers.length > 0).length;
}
