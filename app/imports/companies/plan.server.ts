import { sql } from "kysely";
import type { VersionRef } from "~/agreements/versions.server";
import { comparableName } from "~/companies/labels";
import { namesOfEntry } from "~/companies/lists/entries.server";
import type { Services } from "~/platform/context";
import { addToGroup } from "~/platform/grouping";
import { approvalOf, corporateSignatures } from "~/signatures/fragments.server";
import type { FileFormat } from "~/signatures/origin";
import { wasWitnessed } from "~/signatures/receipts/claims";
import type { Approval } from "~/signatures/record";
import { formatDate } from "~/ui/format";
import { identifyCompany } from "../files/collapse-duplicates";
import { about } from "../files/notices";
import { isOwnFormat } from "../files/table";
import type { RejectedRow, SignatureFile, SignatureRow } from "../files/types";
import { NEEDS_DATE, placeRow } from "../place-version";
import { revokedOnlyInFile } from "../plan.server";
import { objectionTo, readList, type CorporateRow } from "./row-list.server";

export type PlannedSignature = {
  row: CorporateRow;
  version: VersionRef;
  approval: Approval;
  /** A revoked or superseded row's people must not come in under another signature. */
  bringsList: boolean;
};

/** Rows to write, oldest first, for a company that is here already or else for a new one. */
export type PlannedCompany = { companyId?: number; name: string; signatures: PlannedSignature[] };

export type CorporatePlan = {
  companies: PlannedCompany[];
  duplicates: number;
  rejected: RejectedRow[];
};

type Recorded = {
  companyId: number;
  name: string;
  login: string | null;
  email: string | null;
  enteredByMaintainer: boolean;
  major: number;
  source: string;
  approval: Approval;
  signedAt: Date;
  revokedAt: Date | null;
};

/** What is here under the name of one company in a file. */
type Present = {
  namesakes: Recorded[];
  /** The company that the rows join. */
  companyId?: number;
  /** The file was imported before. It then repeats every row, not only the one that was kept. */
  isRepeat: boolean;
};

/** What was decided here about any company, and may bear on a row that does not join it. */
type Decisions = {
  revoked: Recorded[];
  /** By company: whom its managers have removed, and whether they have shut anyone out. */
  lists: Map<number, { removed: Set<string>; hasShutOut: boolean }>;
};

const OUTDATED =
  "This company signed an older version, whose text this agreement does not have. Ask it to sign the current one.";

async function loadByName({ db }: Services, agreementId: number): Promise<Map<string, Recorded[]>> {
  const signatures = await db
    .selectFrom(corporateSignatures.as("signed"))
    .innerJoin("companies", "companies.id", "signed.companyId")
    .select(["companies.name", "companyId", "enteredByMaintainer", "major", "source"])
    .select(["login", "email", "signedAt", "revokedAt", approvalOf("signed").as("approval")])
    .where("agreementId", "=", agreementId)
    .orderBy("signed.id")
    .execute();
  const byName = new Map<string, Recorded[]>();
  for (const signature of signatures) addToGroup(byName, comparableName(signature.name), signature);
  return byName;
}

async function loadDecisions(
  { db }: Services,
  agreementId: number,
  all: Recorded[],
): Promise<Decisions> {
  const rules = await db
    .selectFrom("approvedRules")
    .select(["companyId", "type", "value", "githubId", "removedAt"])
    .where("agreementId", "=", agreementId)
    .where(sql<boolean>`((type = 'shut_out') = (removed_at is null) and note is null)`)
    .execute();
  const lists: Decisions["lists"] = new Map();
  for (const rule of rules) {
    const list = lists.get(rule.companyId) ?? { removed: new Set(), hasShutOut: false };
    if (rule.removedAt) for (const name of namesOfEntry(rule)) list.removed.add(name);
    else list.hasShutOut = true;
    lists.set(rule.companyId, list);
  }
  return { revoked: all.filter(({ revokedAt }) => revokedAt), lists };
}

/**
 * A company with the row's name or signatory may be the row's own, or an impostor. Only a
 * maintainer can tell, so a row that could undo its revocation, or a change to its list, waits.
 */
function mayUndoDecision(
  row: CorporateRow,
  { namesakes, companyId }: Present,
  decisions: Decisions,
): boolean {
  const isSame = (a: string | null, b: string | null): boolean =>
    a !== null && a.toLowerCase() === b?.toLowerCase();
  const isRelated = (other: Recorded): boolean =>
    namesakes.includes(other) || isSame(other.email, row.email) || isSame(other.login, row.login);
  if (decisions.revoked.some((other) => isRevokedSince(row, other) && isRelated(other)))
    return true;
  return namesakes.some((other) => {
    const list =
      other.companyId !== companyId && !other.revokedAt && decisions.lists.get(other.companyId);
    if (!list) return false;
    return (
      list.hasShutOut ||
      readList(row)
        .entries.flatMap(namesOfEntry)
        .some((name) => list.removed.has(name))
    );
  });
}

function isRevokedSince({ signedAt }: CorporateRow, { revokedAt }: Recorded): boolean {
  return revokedAt !== null && revokedAt.getTime() >= (signedAt?.getTime() ?? 0);
}

/** Importing another tool's row vouches for it. Our own export says what had been approved. */
function approvalIn(row: CorporateRow, format: FileFormat): Approval {
  const isOwnWord = isOwnFormat(format) && wasWitnessed(row);
  return row.company.approval ?? (isOwnWord ? "unreviewed" : "approved");
}

function findTwin({ signedAt }: CorporateRow, namesakes: Recorded[]): Recorded | undefined {
  return namesakes.find((recorded) =>
    signedAt ? recorded.signedAt.getTime() === signedAt.getTime() : !wasWitnessed(recorded),
  );
}

/** A name is trusted only where a maintainer stands behind both sides. */
function findPresent(rows: CorporateRow[], format: FileFormat, namesakes: Recorded[]): Present {
  const twins = rows.flatMap((row) => findTwin(row, namesakes) ?? []);
  const isApproved = ({ companyId }: Recorded): boolean =>
    namesakes.every((other) => other.companyId !== companyId || other.approval === "approved");
  const joinsByName = rows.every(
    (row) => !row.company.key && approvalIn(row, format) === "approved",
  );
  const home = [...twins, ...(joinsByName ? namesakes.filter(isApproved) : [])].find(
    ({ enteredByMaintainer }) => enteredByMaintainer,
  );
  return { namesakes, companyId: home?.companyId, isRepeat: twins.length > 0 };
}

/** "duplicate", a reason to reject the row, or how to write it. */
function planRow(
  row: CorporateRow,
  format: FileFormat,
  versions: VersionRef[],
  present: Present,
  decisions: Decisions,
): PlannedSignature | string {
  const { namesakes, companyId, isRepeat } = present;
  const objection = objectionTo(row);
  if (objection) return objection;
  const twin = findTwin(row, namesakes);
  if (twin)
    return row.revokedAt && !twin.revokedAt ? revokedOnlyInFile(row.revokedAt) : "duplicate";
  const { version, major, isGuess } = placeRow(row, format, versions);
  if (major < 1) return OUTDATED;
  const approval = approvalIn(row, format);
  if (row.revokedAt) return { row, version, approval, bringsList: false };

  const live = namesakes.filter((one) => one.companyId === companyId && !one.revokedAt);
  if (live.some((one) => one.major === major)) {
    return isRepeat
      ? "duplicate"
      : `${row.company.name} already has a signature on this version. Its managers can add people to its list.`;
  }
  const ended = namesakes.find(
    (one) => one.companyId === companyId && isRevokedSince(row, one),
  )?.revokedAt;
  if (ended) {
    return isRepeat
      ? "duplicate"
      : `The signature of ${row.company.name} was revoked here on ${formatDate(ended)}, and the row shows no later signing. Undo the revocation, or ask the company to sign again.`;
  }
  if (isGuess) return NEEDS_DATE;
  return {
    row,
    version,
    approval: mayUndoDecision(row, present, decisions) ? "pending" : approval,
    bringsList: live.every((one) => one.major < major),
  };
}

/** Decides each corporate row, and writes nothing. `versions` are the corporate text's, newest first. */
export async function planCompanies(
  services: Services,
  agreementId: number,
  { format, rows }: SignatureFile,
  versions: VersionRef[],
): Promise<CorporatePlan> {
  const plan: CorporatePlan = { companies: [], duplicates: 0, rejected: [] };
  const groups = new Map<string, CorporateRow[]>();
  const time = ({ signedAt }: SignatureRow): number => signedAt?.getTime() ?? Number.MAX_VALUE;
  const corporate = rows.filter(({ kind }) => kind === "corporate");
  for (const row of corporate.sort((a, b) => time(a) - time(b))) {
    const { company } = row;
    if (company && versions.length > 0) {
      addToGroup(groups, identifyCompany(company, isOwnFormat(format)), { ...row, company });
      continue;
    }
    const reason = company
      ? "This agreement has no corporate text. Publish one, then import the file again."
      : "The signature is corporate but names no company. Add its name.";
    plan.rejected.push({ row: row.row, reason });
  }
  if (groups.size === 0) return plan;

  const byName = await loadByName(services, agreementId);
  const decisions = await loadDecisions(services, agreementId, [...byName.values()].flat());
  for (const group of groups.values()) {
    const { name } = group[0]!.company;
    const present = findPresent(group, format, byName.get(comparableName(name)) ?? []);
    const signatures: PlannedSignature[] = [];
    for (const row of group) {
      const outcome = planRow(row, format, versions, present, decisions);
      if (typeof outcome !== "string") signatures.push(outcome);
      else if (outcome === "duplicate") plan.duplicates++;
      else plan.rejected.push({ row: row.row, reason: outcome });
    }
    if (signatures.length > 0)
      plan.companies.push({ companyId: present.companyId, name, signatures });
  }
  return plan;
}

/** Which of the accepted rows will cover fewer people than their lists name. */
export function companyNotices(accepted: PlannedSignature[], versions: VersionRef[]): string[] {
  const rows = (test: (planned: PlannedSignature) => boolean): number[] =>
    accepted.filter((one) => !one.row.revokedAt && test(one)).map(({ row }) => row.row);
  return [
    about(
      rows(({ version }) => version.major !== versions[0]?.major),
      "A company's signature from before a material change is kept as outdated, and covers nobody",
    ),
    about(
      rows(({ approval }) => approval === "pending"),
      "A company's signature waits for your approval: it was not approved in the file, or a company with the same name or signatory was revoked here or has taken people off its list",
    ),
    about(
      rows(({ approval }) => approval === "unreviewed"),
      "The file does not show that a company's signature was ever reviewed, so it counts like a new one until you approve it",
    ),
  ].filter((notice) => notice !== undefined);
}
