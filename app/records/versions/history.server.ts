import { readAgreement } from "~/agreements/access.server";
import {
  agreementPath,
  versionLabel,
  type Agreement,
  type AgreementAddress,
  type TextKind,
} from "~/agreements/agreement";
import type { TextDiff } from "~/agreements/diff-view";
import { diffTexts } from "~/agreements/diff.server";
import type { HistoryQuery, VersionQuery } from "~/agreements/schemas";
import {
  listVersions,
  requireVersion,
  type Version,
  type VersionSummary,
} from "~/agreements/versions.server";
import type { Context } from "~/platform/context";
import type { LazyFile } from "~/platform/download.server";
import { pdfLogo } from "~/platform/pdf/logo.server";
import { renderAgreementPdf, type AgreementDocument } from "~/platform/pdf/render.server";
import { spend } from "~/platform/rate-limits.server";
import { firstKind } from "~/signatures/count.server";

/** `path` is the present form of the address that the reader came by. */
type Reading = { agreement: Agreement; path: string; version: Version };

/** One version, for anyone who may read the agreement. */
export async function readVersion(
  context: Context,
  address: AgreementAddress,
  query: VersionQuery,
): Promise<Reading> {
  const { agreement, repository } = await readAgreement(context, address, {
    orDeletedRecords: true,
  });
  const kind = query.kind ?? (await firstKind(context, agreement.id));
  return {
    agreement,
    path: agreementPath(
      repository ? { owner: repository.owner, repo: repository.name } : agreement,
    ),
    version: await requireVersion(context, agreement.id, kind, query.version),
  };
}

export type History = {
  path: string;
  title: string;
  kind: TextKind;
  hasBothKinds: boolean;
  versions: VersionSummary[];
  shown:
    | { version: string; text: string; sha256: string }
    | { from: string; to: string; diff: TextDiff };
};

/** Shows `version` if it is given, else what changed between `from` and `to`: by default, last. */
export async function readHistory(
  context: Context,
  address: AgreementAddress,
  query: HistoryQuery,
): Promise<History> {
  const { agreement, path, version } = await readVersion(context, address, {
    kind: query.kind,
    version: query.version ?? query.to,
  });
  const { kind, text, sha256 } = version;
  const all = await listVersions(context, agreement.id);
  const versions = all.filter((one) => one.kind === kind);
  const history = {
    path,
    title: agreement.title,
    kind,
    versions,
    hasBothKinds: all.length > versions.length,
  };

  const label = versionLabel(version);
  const from =
    query.from ?? versions[versions.findIndex((one) => one.version === label) + 1]?.version;
  if (query.version !== undefined || from === undefined) {
    return { ...history, shown: { version: label, text, sha256 } };
  }
  const other = await requireVersion(context, agreement.id, kind, from);
  const [older, newer] = other.id < version.id ? [other, version] : [version, other];
  const diff = diffTexts(older.text, newer.text);
  return { ...history, shown: { from: versionLabel(older), to: versionLabel(newer), diff } };
}

const RENDERS = { points: 10, seconds: 600 };

/** Typesetting takes seconds, so it is rationed. */
export async function getAgreementPdf(
  context: Context,
  address: AgreementAddress,
  query: VersionQuery,
): Promise<LazyFile> {
  const { agreement, path, version } = await readVersion(context, address, query);
  const { appUrl, branding } = context.config;
  const document: AgreementDocument = {
    branding: { name: branding.name, primaryColor: branding.primaryColor ?? "" },
    title: `${version.kind === "corporate" ? "Corporate " : ""}Contributor License Agreement`,
    subtitle: agreement.title,
    version: versionLabel(version),
    publishedAt: version.createdAt,
    text: version.text,
    sha256: version.sha256,
    url: appUrl + path,
  };

  const name = `${agreement.title}-${version.kind}-${document.version}`.replace(/[^\w.]+/g, "-");
  return {
    source: [document, branding.logoUrl],
    async make() {
      const key = context.actor?.userId ?? context.ip ?? "unknown";
      await spend(context, { name: "agreement-pdf", key, ...RENDERS });
      document.branding.logo = await pdfLogo(context);
      return {
        filename: `${name.replace(/^[-.]+/, "")}.pdf`,
        contentType: "application/pdf",
        content: await renderAgreementPdf(document),
      };
    },
  };
}
