import { sql } from "kysely";
import { requireRecords } from "~/agreements/access.server";
import {
  agreementPath,
  type Agreement,
  type AgreementAddress,
  type AgreementScope,
} from "~/agreements/agreement";
import { selectEvents } from "~/audit-viewer/query.server";
import { getStatistics } from "~/checks/statistics.server";
import { findContributingFile } from "~/github/contributing.server";
import {
  findRepository,
  isReachable,
  selectRepositories,
  type ReachableRepository,
} from "~/installations/repositories.server";
import { readTransferView } from "~/lifecycle/transfer/read-offer.server";
import { isEnforced } from "~/organizations/status/read.server";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { listCurrentTexts, type CurrentText } from "~/signatures/count.server";

export type ContributingAdvice = { repository: string; paragraph: string } & (
  | { state: "found"; file: string; editorUrl: string; isAccountDefault: boolean }
  | { state: "missing"; editorUrl: string }
  | { state: "unknown"; reason: string }
);

function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

/** Where to tell contributors of the agreement. The caller has checked who is asking. */
async function adviseOnContributing(
  context: Context,
  repository: ReachableRepository,
): Promise<ContributingAdvice> {
  const { appUrl, github } = context.config;
  const { owner, name } = repository;
  const paragraph = `## Contributor License Agreement

Before we can merge your first pull request, please [read and sign our Contributor License Agreement](${appUrl}${agreementPath({ owner, repo: name })}). You sign once; the CLA check on your pull request shows whether anyone still needs to.
`;
  const advice = { repository: `${owner}/${name}`, paragraph };
  const editor = (at: ReachableRepository, verb: "new" | "edit"): string =>
    `${github.url}/${encodePath(`${at.owner}/${at.name}/${verb}/${at.defaultBranch}`)}`;

  // A repository without the file shows the one in its account's public `.github` repository.
  const fallback = await findRepository(context, repository.accountId, ".github");
  const hasFallback = isReachable(fallback) && !fallback.private && fallback.name === ".github";
  try {
    for (const holder of hasFallback ? [repository, fallback] : [repository]) {
      const path = await findContributingFile(context, holder);
      if (path === null) continue;
      const isAccountDefault = holder.id !== repository.id;
      return {
        ...advice,
        state: "found",
        file: isAccountDefault ? `${holder.owner}/${holder.name}/${path}` : path,
        editorUrl: `${editor(holder, "edit")}/${encodePath(path)}`,
        isAccountDefault,
      };
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...advice, state: "unknown", reason: error.message };
  }
  const prefilled = `filename=CONTRIBUTING.md&value=${encodeURIComponent(`# Contributing\n\n${paragraph}`)}`;
  return { ...advice, state: "missing", editorUrl: `${editor(repository, "new")}?${prefilled}` };
}

const REPOSITORIES_SHOWN = 30;
const MOVES_SHOWN = 5;

/** Of a private repository in another account, nothing is told but that account. */
type Side =
  | { repository: string; agreementId: number | null; agreement: string | null }
  | { repository: string; isHidden: true };

/** A repository's rename or transfer, with the agreement that governed it on each side. */
export type Move = { id: number; at: Date; isTransfer: boolean; before: Side; after: Side };

export type Overview = Pick<Agreement, "title" | "owner" | "createdAt"> & {
  path: string;
  url: string;
  githubUrl: string;
  scope: AgreementScope;
  canManage: boolean;
  isDeleted: boolean;
  texts: Omit<CurrentText, "text">[];
  repositories: { names: string[]; total: number };
  pullRequests: { blocked: number; passing: number };
  /** Merging waits for the check in every repository that it governs. */
  isEnforced: boolean;
  /** Nobody has signed, and no text has changed. */
  isNew: boolean;
  moves: Move[];
  offeredTo: string | null;
  contributing: ContributingAdvice | null;
};

function listMoves(context: Context, { id, accountId }: Agreement): Promise<Move[]> {
  return selectEvents(context, { agreementId: id })
    .select(["id", "at", "before", "after"])
    .select(sql<boolean>`action = 'repository.transferred'`.as("isTransfer"))
    .where("accountId", "=", accountId)
    .where("action", "in", ["repository.renamed", "repository.transferred"])
    .where("at", ">", sql<Date>`now() - interval '90 days'`)
    .orderBy("id", "desc")
    .limit(MOVES_SHOWN)
    .$castTo<Move>()
    .execute();
}

/**
 * GitHub is asked about CONTRIBUTING.md only while the agreement is new, or when `contributing` names
 * one of the repositories.
 */
export async function readOverview(
  context: Context,
  address: AgreementAddress,
  { contributing }: { contributing?: string } = {},
): Promise<Overview> {
  const { agreement, canManage } = await requireRecords(context, address);
  const { id, title, owner, scope, createdAt } = agreement;
  const texts = await listCurrentTexts(context, id);
  const governed = await selectRepositories(context)
    .select(sql<number>`count(*) over ()::int`.as("total"))
    .where("repositories.accountId", "=", agreement.accountId)
    .where("repositories.installationId", "is not", null)
    .where("governance.agreementId", "=", id)
    .orderBy(sql`repositories.archived, repositories.name = '.github', lower(repositories.name)`)
    .limit(REPOSITORIES_SHOWN)
    .execute();
  const isNew = texts.every(({ signers, version }) => signers === 0 && version === "1.0");
  const { blocked = 0, passing = 0 } = (await getStatistics(context, [id])).get(id) ?? {};
  const subject = contributing
    ? await findRepository(context, agreement.accountId, contributing)
    : ((isNew ? governed[0] : null) ?? null);
  const isAdvised = canManage && isReachable(subject) && subject.agreementId === id;
  const { offer } = await readTransferView(context, agreement);
  const path = agreementPath(agreement);
  return {
    title,
    owner,
    scope,
    createdAt,
    path,
    url: context.config.appUrl + path,
    githubUrl: context.config.github.url,
    canManage,
    isDeleted: agreement.deletedAt !== null,
    texts: texts.map(({ text, ...summary }) => summary),
    repositories: { names: governed.map(({ name }) => name), total: governed[0]?.total ?? 0 },
    pullRequests: { blocked, passing },
    isEnforced: await isEnforced(context, agreement),
    isNew,
    moves: await listMoves(context, agreement),
    offeredTo: offer && !offer.hasLapsed ? offer.to : null,
    contributing: isAdvised ? await adviseOnContributing(context, subject) : null,
  };
}
