import { sql, type Selectable } from "kysely";
import { signedVersionLabel, type Agreement } from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import type { HasDb, Services } from "~/platform/context";
import type { DB } from "~db/schema";
import type { Answer } from "../answers";
import type { Claims } from "./claims";

/** A signature with all that its receipt, its PDF and its mail tell. */
export type Evidence = Omit<Selectable<DB["signatures"]>, "answers"> & {
  answers: Answer[];
  agreement: Agreement;
  version: string;
  /** False for an import of a text that is older than any kept here. */
  isTextKept: boolean;
  companyName: string | null;
  storedReceipt: string | null;
};

/** In the order of their ids. It checks nobody's rights. */
export async function loadEvidence(scope: HasDb, ids: number[]): Promise<Evidence[]> {
  if (ids.length === 0) return [];
  const rows = await scope.db
    .selectFrom("signatures")
    .innerJoin("agreementVersions", "agreementVersions.id", "signatures.versionId")
    .leftJoin("companies", "companies.id", "signatures.companyId")
    .leftJoin("receipts", "receipts.signatureId", "signatures.id")
    .selectAll("signatures")
    .select([
      "agreementVersions.major as textMajor",
      "agreementVersions.minor",
      "companies.name as companyName",
      "jws as storedReceipt",
    ])
    .where(sql<boolean>`signatures.id = any(${ids}::bigint[])`)
    .orderBy("signatures.id")
    .execute();
  if (rows.length === 0) return [];
  const agreements = await selectAgreements(scope)
    .where("agreements.id", "in", [...new Set(rows.map(({ agreementId }) => agreementId))])
    .execute();
  return rows.flatMap(({ textMajor, minor, ...row }) => {
    const agreement = agreements.find(({ id }) => id === row.agreementId);
    const isTextKept = row.major >= textMajor;
    const version = signedVersionLabel({ major: textMajor, minor }, isTextKept);
    const answers = row.answers as Answer[];
    return agreement ? [{ ...row, answers, agreement, version, isTextKept }] : [];
  });
}

export function claimsOf({ config }: Pick<Services, "config">, record: Evidence): Claims {
  const { accountId, login, name, email, companyName, title, authority } = record;
  return {
    iss: config.appUrl,
    signatureId: record.id,
    kind: record.kind,
    source: record.source,
    signer: { accountId, login, name, email },
    company:
      companyName === null
        ? undefined
        : { name: companyName, title, authority: authority ?? undefined },
    agreement: { id: record.agreementId, name: record.agreementName },
    version: record.version,
    textSha256: record.textSha256,
    signedAt: record.signedAt.toISOString(),
    recordedAt: record.recordedAt.toISOString(),
  };
}
