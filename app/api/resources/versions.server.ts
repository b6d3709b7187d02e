import * as v from "valibot";
import { reviewVersion } from "~/agreements/publish-version.server";
import { newVersionSchema, textKind, versionQuery } from "~/agreements/schemas";
import { listVersions } from "~/agreements/versions.server";
import { startEditing } from "~/checks/resigning.server";
import { taggedFileResponse } from "~/platform/download.server";
import { pageEntries } from "~/platform/paging";
import { getAgreementPdf, readHistory, readVersion } from "~/records/versions/history.server";
import { endpoint, type Resource } from "../endpoint";
import { pageOf } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { file, one, paged } from "../replies";
import { presentVersion, versionShape, versionSummaryShape } from "../shapes/agreement.server";
import { described, integer, shape, text } from "../shapes/parts";

const kind = v.optional(textKind);

const diffShape = v.array(
  v.union([
    v.object({
      parts: v.array(v.object({ change: v.picklist(["kept", "added", "removed"]), text })),
    }),
    v.object({ lines: described(integer, "Unchanged lines that are left out.") }),
  ]),
);

export const versions: Resource = {
  name: "Versions",
  description:
    "Anyone who may read an agreement may read its history. `kind` defaults to the first text that it has.",
  endpoints: [
    endpoint({
      id: "listVersions",
      method: "GET",
      path: `${AGREEMENT}/versions`,
      summary: "List a text's versions",
      access: "anyone",
      query: v.object({ kind, ...pageEntries }),
      reply: paged(versionSummaryShape),
      async handle({ context, params, query }) {
        const { agreement, version } = await readVersion(context, params, { kind: query.kind });
        const all = (await listVersions(context, agreement.id)).filter(
          (other) => other.kind === version.kind,
        );
        // Versions are only ever added, so a place in their order is a stable cursor.
        return pageOf(
          all.map((item, index) => ({ ...item, id: all.length - index })),
          query,
        );
      },
    }),
    endpoint({
      id: "getVersion",
      method: "GET",
      path: `${AGREEMENT}/versions/:version`,
      summary: "Read a version",
      access: "anyone",
      query: v.object({ kind }),
      reply: one(versionShape),
      async handle({ context, params, query }) {
        const wanted = { kind: query.kind, version: params.version };
        return presentVersion((await readVersion(context, params, wanted)).version);
      },
    }),
    endpoint({
      id: "compareVersions",
      method: "GET",
      path: `${AGREEMENT}/versions/:version/diff`,
      summary: "See what a version changed",
      description: "Since `from`, or else since the version before it.",
      access: "anyone",
      query: v.object({ kind, from: versionQuery.entries.version }),
      reply: one(shape("Comparison", { from: text, to: text, diff: diffShape })),
      async handle({ context, params, query }) {
        const { shown } = await readHistory(context, params, { ...query, to: params.version });
        if ("diff" in shown) return shown;
        return { from: shown.version, to: shown.version, diff: [] };
      },
    }),
    endpoint({
      id: "reviewVersion",
      method: "POST",
      path: `${AGREEMENT}/versions/review`,
      summary: "See what publishing a text would do",
      description: "Nothing is saved.",
      body: newVersionSchema,
      reply: one(
        shape("Review", {
          version: text,
          diff: diffShape,
          signers: described(integer, "How many would have to sign a major version."),
          pullRequests: described(
            integer,
            "How many open pull requests a major version would block.",
          ),
        }),
      ),
      async handle({ context, params, body }) {
        const review = await reviewVersion(context, params, body);
        const { impact } = await startEditing(context, params, body.kind ?? "individual");
        return { ...review, ...impact };
      },
    }),
    endpoint({
      id: "getAgreementPdf",
      method: "GET",
      path: `${AGREEMENT}/agreement.pdf`,
      summary: "Download a version as PDF",
      access: "anyone",
      query: versionQuery,
      reply: file("application/pdf", { hasEtag: true }),
      handle: async ({ context, params, query, ifNoneMatch }) =>
        taggedFileResponse(await getAgreementPdf(context, params, query), ifNoneMatch),
    }),
  ],
};
