import { sql } from "kysely";
import { requireGitHubActor } from "~/access/actor";
import { readAgreement } from "~/agreements/access.server";
import { agreementPath, versionLabel, type AgreementAddress } from "~/agreements/agreement";
import type { Field } from "~/agreements/fields/schemas";
import { listFields } from "~/agreements/fields/store.server";
import type { Located } from "~/agreements/find.server";
import { listCurrentVersions, type Version } from "~/agreements/versions.server";
import { decideAccount } from "~/checks/coverage.server";
import { getPullRequestStatus } from "~/checks/pull-request-status.server";
import type { Context } from "~/platform/context";
import { listOwnSignatureIds } from "~/signatures/own-signatures.server";
import { wasWitnessed } from "~/signatures/receipts/claims";
import { loadEvidence, type Evidence } from "~/signatures/receipts/evidence.server";
import { renderMarkdown } from "~/ui/markdown.server";
import { prefillAnswers } from "./prefill";
import type { Signer, SigningView, TextChange } from "./signing-view";

const CACHE_CHARACTERS = 8_000_000;

// Keyed by the text's hash, so it can never be stale. A Map keeps the least recently used first.
const cache = new Map<string, string>();
let cachedCharacters = 0;

function renderedText({ text, sha256 }: Pick<Version, "text" | "sha256">): string {
  const html = cache.get(sha256) ?? renderMarkdown(text);
  if (!cache.delete(sha256)) cachedCharacters += sha256.length + html.length;
  cache.set(sha256, html);
  for (const [hash, oldest] of cache) {
    if (cachedCharacters <= CACHE_CHARACTERS) break;
    cache.delete(hash);
    cachedCharacters -= hash.length + oldest.length;
  }
  return html;
}

/** What there is to sign. It is the same for everyone who may read the agreement. */
type Terms = { version: Version; hasCorporateText: boolean; fields: Field[] };

/** It checks nobody's rights. */
async function readTerms(context: Context, agreementId: number): Promise<Terms> {
  const [versions, fields] = await Promise.all([
    listCurrentVersions(context, agreementId),
    listFields(context, agreementId, "individual"),
  ]);
  const [version] = versions;
  if (!version) throw new Error(`Agreement ${agreementId} has no text.`);
  return {
    version,
    hasCorporateText: versions.some(({ kind }) => kind === "corporate"),
    fields: fields.filter(({ enabled }) => enabled),
  };
}

const CHANGES_SHOWN = 10;

async function listChanges({ db }: Context, signed: Evidence): Promise<TextChange[]> {
  const later = await db
    .selectFrom("agreementVersions")
    .select(["major", "minor", "changelog"])
    .where((row) => row.and({ agreementId: signed.agreementId, kind: signed.kind }))
    .where(
      sql<boolean>`(major, minor) > (select major, minor from agreement_versions where id = ${signed.versionId})`,
    )
    .orderBy("major", "desc")
    .orderBy("minor", "desc")
    .limit(CHANGES_SHOWN)
    .execute();
  return later.map((version) => ({ version: versionLabel(version), changelog: version.changelog }));
}

async function describeSigner(
  context: Context,
  { agreement }: Located,
  current: Version,
  fields: Field[],
): Promise<Signer> {
  const actor = requireGitHubActor(context);
  const [{ covered, reason, companyName }, ids] = await Promise.all([
    decideAccount(context, agreement, actor.accountId),
    listOwnSignatureIds(context, actor, agreement.id),
  ]);
  const own = (await loadEvidence(context, ids)).filter(({ kind }) => kind === "individual");
  const stands = ({ revokedAt, major }: Evidence): boolean =>
    revokedAt === null && major === current.major;
  const latest = own.filter(wasWitnessed).find(stands) ?? own.find(stands) ?? own.at(-1);
  return {
    login: actor.login,
    covered,
    reason,
    companyName,
    signature: latest
      ? {
          id: latest.id,
          version: latest.version,
          signedAt: latest.signedAt,
          revokedAt: latest.revokedAt,
          stands: stands(latest),
          isWitnessed: wasWitnessed(latest),
        }
      : null,
    changes: latest && latest.versionId !== current.id ? await listChanges(context, latest) : [],
    prefill: prefillAnswers(fields, actor, latest?.answers),
  };
}

/** For anyone who may read the agreement. It is answered from the database. */
export async function getSigningView(
  context: Context,
  address: AgreementAddress,
  pullNumber: number | null,
): Promise<SigningView> {
  const located = await readAgreement(context, address);
  const { agreement, repository } = located;
  const [{ version, hasCorporateText, fields }, pull] = await Promise.all([
    readTerms(context, agreement.id),
    pullNumber === null ? null : getPullRequestStatus(context, address, pullNumber),
  ]);
  const isWider = repository !== null && agreement.scope !== "repository";
  return {
    path: agreementPath(
      repository ? { owner: repository.owner, repo: repository.name } : agreement,
    ),
    title: repository ? `${repository.owner}/${repository.name}` : agreement.title,
    wider: isWider ? { title: agreement.title, isGroup: agreement.scope === "group" } : null,
    hasCorporateText,
    text: {
      kind: version.kind,
      version: versionLabel(version),
      sha256: version.sha256,
      publishedAt: version.createdAt,
      html: renderedText(version),
    },
    fields,
    signer: context.actor?.accountId
      ? await describeSigner(context, located, version, fields)
      : null,
    pull,
  };
}
