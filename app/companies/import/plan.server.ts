import type { Approval } from "~/checks/verdict";
import type { Services } from "~/platform/context";
import { identifyCompany } from "~/signatures/files/collapse-duplicates";
import { about } from "~/signatures/files/notices";
import { isOwnFormat } from "~/signatures/files/table";
import type {
  FileFormat,
  RejectedRow,
  SignatureFile,
  SignatureRow,
} from "~/signatures/files/types";
import { corporateSignatures } from "~/signatures/fragments.server";
import { NEEDS_DATE, placeRow } from "~/signatures/import/place-version";
import { wasWitnessed } from "~/signatures/receipts/claims";
import type { VersionRef } from "~/signatures/records/list.server";
import { formatDate } from "~/ui/format";
import { approvalOf } from "../fragments.server";
import { comparableName } from "../names";
import { objectionTo, type CorporateRow } from "./row-list.server";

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

const OUTDATED =
  "This company signed an older version, whose text this agreement does not have. Ask it to sign the current one.";

function append<Item>(groups: Map<string, Item[]>, key: string, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

async function loadByName({ db }: Services, agreementId: number): Promise<Map<string, Recorded[]>> {
  const signatures = await db
    .selectFrom(corporateSignatures.as("signed"))
    .innerJoin("companies", "companies.id", "signed.companyId")
    .select(["companies.name", "companyId", "enteredByMaintainer", "major", "source"])
    .select(["signedAt", "revokedAt", approvalOf("signed").as("approval")])
    .where("agreementId", "=", agreementId)
    .orderBy("signed.id")
    .execute();
  const byName = new Map<string, Recorded[]>();
  for (const signature of signatures) append(byName, comparableName(signature.name), signature);
  return byName;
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
  const joinsByName = rows.every((row) => approvalIn(row, format) === "approved");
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
  { namesakes, companyId, isRepeat }: Present,
): PlannedSignature | string {
  const objection = objectionTo(row);
  if (objection) return objection;
  if (findTwin(row, namesakes)) return "duplicate";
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
  const time = row.signedAt?.getTime() ?? 0;
  const revoked = namesakes.filter(({ revokedAt }) => revokedAt && revokedAt.getTime() >= time);
  const ended = revoked.find((one) => one.companyId === companyId)?.revokedAt;
  if (ended) {
    return isRepeat
      ? "duplicate"
      : `The signature of ${row.company.name} was revoked here on ${formatDate(ended)}, and the row shows no later signing. Undo the revocation, or ask the company to sign again.`;
  }
  if (isGuess) return NEEDS_DATE;
  return {
    row,
    version,
    // A revoked namesake may be this company, or an impostor: only a maintainer can tell.
    approval: revoked.length > 0 ? "pending" : approval,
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
      append(groups, identifyCompany(company, isOwnFormat(format)), { ...row, company });
      continue;
    }
    const reason = company
      ? "This agreement has no corporate text. Publish one, then import the file again."
      : "The signature is corporate but names no company. Add its name.";
    plan.rejected.push({ row: row.row, reason });
  }
  if (groups.size === 0) return plan;

  const byName = await loadByName(services, agreementId);
  for (const group of groups.values()) {
    const { name } = group[0]!.company;
    const present = findPresent(group, format, byName.get(comparableName(name)) ?? []);
    const signatures: PlannedSignature[] = [];
    for (const row of group) {
      const outcome = planRow(row, format, versions, present);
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
      "A company's signature had not been approved, or a company of its name was revoked here, so it waits for your approval",
    ),
    about(
      rows(({ approval }) => approval === "unreviewed"),
      "The file does not show that a company's signature was ever reviewed, so it counts like a new one until you approve it",
    ),
  ].filter((notice) => notice !== undefined);
}
