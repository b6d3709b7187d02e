import { sql, type RawBuilder } from "kysely";
import { versionLabel, type AgreementAddress } from "~/agreements/agreement";
import { listVersionRefs, type VersionRef } from "~/agreements/versions.server";
import { requirePresentOrKept } from "~/lifecycle/transfer/holding-access.server";
import type { FormerHolding } from "~/lifecycle/transfer/holdings.server";
import { transaction, type Context, type HasDb } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { loadRecords } from "~/signatures/find.server";
import type { SignatureRecord } from "~/signatures/record";
import { loadKeptRecords, wasKept } from "./kept.server";
import type { SignatureQuery } from "./schemas";

const MAX_WORDS = 8;
const MAX_ACCOUNTS = 50;
/** A search is common if a page of its matches lies among this many of the newest signatures. */
const SAMPLE = 1_000;
const PAGE = 50;

/**
 * The condition for a search. Postgres cannot tell how rare a prefix is, so a sample decides: a
 * common one is best found by reading on from the newest signature, a rare one through its index.
 */
async function searchCondition(
  { db }: HasDb,
  agreementId: number,
  text: string,
): Promise<RawBuilder<boolean> | null> {
  const words = text
    .split(/[\s\p{Cc}\p{Cs},;<>()"\\]+/u)
    .map((word) => word.replace(/^@/, ""))
    .filter(Boolean)
    .slice(0, MAX_WORDS);
  const [first] = words;
  if (first === undefined) return null;

  // Folding can itself produce quotes and backslashes, so the words are quoted after it.
  const folded = await sql<{ word: string }>`
    select fold_for_search(word) as word from unnest(${words}::text[]) word`.execute(db);
  const query = folded.rows
    .map(({ word }) => `'${word.replace(/['\\]/g, "$&$&") || " "}':*`)
    .join(" & ");
  const byWords = sql<boolean>`search_words @@ ${query}::tsquery`;

  const login = words.length === 1 ? first.toLowerCase() : " ";
  const found = await sql<{ accountIds: string[]; companyIds: string[]; isCommon: boolean }>`
    select
      array(select id::text from accounts
        where lower(login) collate "C" >= ${login} and lower(login) collate "C" < ${`${login}~`}
        order by lower(login) collate "C" limit ${MAX_ACCOUNTS}) as account_ids,
      array(select companies.id::text from signatures join companies on companies.id = company_id
        where agreement_id = ${agreementId} and kind = 'corporate' and not exists (
          select from unnest(${folded.rows.map(({ word }) => word)}::text[]) word
          where strpos(fold_for_search(companies.name), word) = 0)) as company_ids,
      (select count(*) filter (where ${byWords}) > ${PAGE} from (
        select search_words from signatures where agreement_id = ${agreementId}
        order by id desc limit ${SAMPLE}) newest) as is_common`.execute(db);
  const { accountIds, companyIds, isCommon } = found.rows[0]!;
  const byAccount = sql`erased_at is null and account_id = any(${accountIds}::text[]::bigint[])`;
  const byCompany = sql`kind = 'corporate' and company_id = any(${companyIds}::text[]::bigint[])`;
  // "is true" hides the condition from the indexes.
  if (isCommon) return sql`(${byWords} or ${byAccount} or ${byCompany}) is true`;
  return sql`signatures.id = any(array(
    select id from signatures where ${byWords}
    union all select id from signatures where ${byAccount}
    union all select id from signatures where agreement_id = ${agreementId} and ${byCompany}))`;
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
