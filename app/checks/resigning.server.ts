import { sql } from "kysely";
import { requireManaged } from "~/agreements/access.server";
import {
  agreementPath,
  versionLabel,
  type Agreement,
  type AgreementAddress,
  type TextKind,
} from "~/agreements/agreement";
import { getCurrentVersion } from "~/agreements/versions.server";
import type { Context, Services } from "~/platform/context";
import { countSigners, firstKind } from "~/signatures/count.server";
import { loadCoverage } from "./coverage.server";
import { readingColumns } from "./evaluate.server";
import { findObstacles, type Reading } from "./overrides";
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
async function countBlockedByResigning(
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

/** What a material change would affect. `signers` are people, or companies for a corporate text. */
type Impact = { signers: number; pullRequests: number };

export type Editing = {
  path: string;
  title: string;
  kind: TextKind;
  /** Null until the agreement has a text of this kind. */
  current: { version: string; text: string } | null;
  impact: Impact;
};

export async function startEditing(
  context: Context,
  address: AgreementAddress,
  wanted?: TextKind,
): Promise<Editing> {
  const agreement = await requireManaged(context, address);
  const kind = wanted ?? (await firstKind(context, agreement.id));
  const current = await getCurrentVersion(context, agreement.id, kind);
  return {
    path: agreementPath(agreement),
    title: agreement.title,
    kind,
    current: current && { version: versionLabel(current), text: current.text },
    impact: {
      signers: current ? await countSigners(context, current) : 0,
      pullRequests: current ? await countBlockedByResigning(context, agreement, kind) : 0,
    },
  };
}
