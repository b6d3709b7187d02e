import { sql, type RawBuilder } from "kysely";
import { versionLabel, type AgreementAddress, type TextKind } from "~/agreements/agreement";
import { requirePresentOrKept } from "~/agreements/transfer/holding-access.server";
import type { FormerHolding } from "~/agreements/transfer/holdings.server";
import { transaction, type Context } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { oncePerRequest, type Reader } from "~/platform/request-memo.server";
import { loadKeptRecords, wasKept } from "../kept/read.server";
import { loadRecords } from "./find.server";
import type { SignatureRecord } from "./record";
import type { SignatureQuery } from "./schemas";
import { searchCondition } from "./search.server";

export type VersionRef = {
  id: number;
  kind: TextKind;
  major: number;
  minor: number;
  sha256: string;
  createdAt: Date;
};

/** An agreement's versions without their texts, newest first. It checks no rights. */
export function listVersionRefs(scope: Reader, agreementId: number): Promise<VersionRef[]> {
  return oncePerRequest(scope, `version-refs:${agreementId}`, () =>
    scope.db
      .selectFrom("agreementVersions")
      .select(["id", "kind", "major", "minor", "sha256", "createdAt"])
      .where("agreementId", "=", agreementId)
      .orderBy("major", "desc")
      .orderBy("minor", "desc")
      .execute(),
  );
}

function onVersions(versions: VersionRef[]): RawBuilder<boolean> {
  if (versions.length === 0) return sql`false`;
  return sql`version_id in (${sql.join(versions.map(({ id }) => id))})`;
}

function filters(
  { state, source, kind, version }: SignatureQuery,
  versions: VersionRef[],
): RawBuilder<boolean>[] {
  const isCurrent = ({ kind, major }: VersionRef): boolean =>
    major === versions.find((newest) => newest.kind === kind)?.major;
  const states = {
    current: sql<boolean>`revoked_at is null and major > 0 and ${onVersions(versions.filter(isCurrent))}`,
    outdated: sql<boolean>`revoked_at is null
      and (major < 1 or ${onVersions(versions.filter((one) => !isCurrent(one)))})`,
    revoked: sql<boolean>`revoked_at is not null`,
  };
  const labelled = versions.filter((one) => versionLabel(one) === version);
  return [
    state && states[state],
    source && sql<boolean>`source = ${source}`,
    kind && sql<boolean>`kind = ${kind}`,
    version ? sql<boolean>`major > 0 and ${onVersions(labelled)}` : undefined,
  ].filter((condition) => condition !== undefined);
}

/** It counts nothing: a count would read them all. */
async function findIds(
  context: Context,
  agreementId: number,
  query: SignatureQuery,
  ...further: RawBuilder<boolean>[]
): Promise<Page<number>> {
  const conditions = [...filters(query, await listVersionRefs(context, agreementId)), ...further];
  const page = await transaction(context, async (tx) => {
    // The best plan depends on the words and filters, so none may be kept for the next request.
    await sql`set local plan_cache_mode = force_custom_plan`.execute(tx.db);
    const search = await searchCondition(tx, agreementId, query.q ?? "");
    const matching = tx.db
      .selectFrom("signatures")
      .select("signatures.id")
      .where("agreementId", "=", agreementId)
      .where((row) => row.and(search ? [...conditions, search] : conditions));
    return fetchPage(matching, "signatures.id", query);
  });
  return { ...page, items: page.items.map(({ id }) => id) };
}

/** A page of what an account kept when the agreement left it. It checks no rights. */
export async function listKeptSignatures(
  context: Context,
  holding: FormerHolding,
  { state, ...query }: SignatureQuery,
): Promise<Page<SignatureRecord>> {
  const page = await findIds(context, holding.agreementId, query, wasKept(holding, state));
  return { ...page, items: await loadKeptRecords(context, holding, page.items) };
}

/** A page of signatures, last recorded first. */
export async function listSignatures(
  context: Context,
  address: AgreementAddress,
  query: SignatureQuery = {},
): Promise<Page<SignatureRecord>> {
  const found = await requirePresentOrKept(context, address);
  if ("holding" in found) return listKeptSignatures(context, found.holding, query);
  const page = await findIds(context, found.agreement.id, query);
  return { ...page, items: await loadRecords(context, found.agreement.id, page.items) };
}
