import { sql, type RawBuilder, type Selectable } from "kysely";
import type { HasDb } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { oncePerRequest, type Reader } from "~/platform/request-memo.server";
import type { DB } from "~db/schema";
import { versionLabel, type TextKind } from "./agreement";

export type Version = Selectable<DB["agreementVersions"]>;

/** Null where the agreement has no text of that kind. */
export async function getCurrentVersion(
  { db }: HasDb,
  agreementId: number,
  kind: TextKind,
): Promise<Version | null> {
  const version = await db
    .selectFrom("agreementVersions")
    .selectAll()
    .where("agreementId", "=", agreementId)
    .where("kind", "=", kind)
    .orderBy("major", "desc")
    .orderBy("minor", "desc")
    .limit(1)
    .executeTakeFirst();
  return version ?? null;
}

/** The current version of each text that the agreement has, the individual one first. */
export function listCurrentVersions({ db }: HasDb, agreementId: number): Promise<Version[]> {
  return db
    .selectFrom("agreementVersions")
    .distinctOn("kind")
    .selectAll()
    .where("agreementId", "=", agreementId)
    .orderBy("kind", "desc")
    .orderBy("major", "desc")
    .orderBy("minor", "desc")
    .execute();
}

export type VersionSummary = {
  kind: TextKind;
  version: string;
  /** Whether it began a major version, which everyone had to sign. */
  isMajor: boolean;
  changelog: string | null;
  createdAt: Date;
};

/** Newest first, the individual text's before the corporate one's. */
export async function listVersions({ db }: HasDb, agreementId: number): Promise<VersionSummary[]> {
  const versions = await db
    .selectFrom("agreementVersions")
    .select(["kind", "major", "minor", "changelog", "createdAt"])
    .where("agreementId", "=", agreementId)
    .orderBy("kind", "desc")
    .orderBy("major", "desc")
    .orderBy("minor", "desc")
    .execute();
  return versions.map(({ major, minor, ...rest }) => ({
    ...rest,
    version: versionLabel({ major, minor }),
    isMajor: minor === 0,
  }));
}

/** The version labelled as in "1.1", or the current one. */
export async function requireVersion(
  scope: HasDb,
  agreementId: number,
  kind: TextKind,
  label?: string,
): Promise<Version> {
  const version =
    label === undefined
      ? await getCurrentVersion(scope, agreementId, kind)
      : await scope.db
          .selectFrom("agreementVersions")
          .selectAll()
          .where((row) => row.and({ agreementId, kind }))
          .where(sql<string>`major || '.' || minor`, "=", label)
          .executeTakeFirst();
  if (version) return version;
  const missing = label === undefined ? `${kind} text` : `version ${label} of the ${kind} text`;
  throw new Refusal("not_found", `This agreement has no ${missing}. Its history lists them all.`);
}

export function currentMajors(agreementId: number): RawBuilder<{ kind: TextKind; major: number }> {
  return sql`select kind, max(major) as major from agreement_versions
    where agreement_id = ${agreementId} group by kind`;
}

/** The major version that a signature must be on, for each text that the agreement has. */
export async function getCurrentMajors(
  { db }: HasDb,
  agreementId: number,
): Promise<Partial<Record<TextKind, number>>> {
  const { rows } = await currentMajors(agreementId).execute(db);
  return Object.fromEntries(rows.map(({ kind, major }) => [kind, major]));
}

/**
 * Until the transaction ends. Signing holds the agreement `shared` and changing it `alone`, so that
 * no signature lands on a text that has just been replaced, or on an agreement just deleted. A
 * deleted one can still be held `alone`, to restore it or to erase a signer.
 */
export async function holdAgreement(
  { db }: HasDb,
  agreementId: number,
  mode: "shared" | "alone",
): Promise<void> {
  const row = db.selectFrom("agreements").select("deletedAt").where("id", "=", agreementId);
  const held = await (mode === "shared" ? row.forShare() : row.forNoKeyUpdate()).executeTakeFirst();
  if (!held || (held.deletedAt && mode === "shared")) {
    throw new Refusal("conflict", "This agreement has been deleted, so nothing was recorded.");
  }
}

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
