import * as v from "valibot";
import { requireManaged } from "~/agreements/access.server";
import { agreementPath, type AgreementAddress } from "~/agreements/agreement";
import {
  confirmImport,
  discardImport,
  getImport,
  importSignatures,
  listOpenImports,
} from "~/imports/import.server";
import { importOptionsSchema, isRunning, type ImportStatus } from "~/imports/status";
import type { Context } from "~/platform/context";
import { endpoint, type Resource } from "../endpoint";
import { pageOf, pageQuery } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { one, paged, type Reply } from "../replies";
import {
  described,
  integer,
  integerOrNull,
  moment,
  removed,
  removedShape,
  shape,
  text,
  textOrNull,
} from "../shapes/parts";

const state = v.picklist(["resolving", "previewed", "importing", "done", "failed"]);

const importShape = shape("Import", {
  id: described(integerOrNull, "Null if it finished at once, and nothing was kept."),
  url: described(textOrNull, "The address to poll."),
  state: described(state, "A dry run ends as `previewed`."),
  progress: described(v.object({ resolved: integer, total: integer }), "Logins looked up."),
  problem: described(textOrNull, "Why it failed, or why it waits."),
  imported: described(integerOrNull, "Null until there is a result."),
  duplicates: integerOrNull,
  rejected: v.array(v.object({ row: integer, reason: text })),
  signatures: described(
    v.array(v.object({ login: textOrNull, email: textOrNull, name: textOrNull, signedAt: moment })),
    "The first 100.",
  ),
  notices: v.array(text),
});

type Import = v.InferInput<typeof importShape>;

function presentImport(
  { config }: Context,
  address: AgreementAddress,
  status: ImportStatus,
): Import {
  const nothingYet = {
    imported: null,
    duplicates: null,
    rejected: [],
    signatures: [],
    notices: [],
  };
  const url =
    status.id === null
      ? null
      : `${config.appUrl}/api${agreementPath(address)}/imports/${status.id}`;
  return { ...status, ...(status.result ?? nothingYet), url };
}

const finished = one(importShape);

const finishedOrRunning: Reply<Import> = {
  ...finished,
  statuses: { 200: "It has ended", 202: "It is running: ask again at `Location`" },
  headers: { Location: "While it runs, the address to poll." },
  render(result, address) {
    const rendered = finished.render(result, address);
    if (!isRunning(result) || !result.url) return rendered;
    return {
      ...rendered,
      status: 202,
      headers: { ...rendered.headers, Location: result.url, "Retry-After": "1" },
    };
  },
};

export const imports: Resource = {
  name: "Imports",
  description: "An import writes all of a file's new rows or none, and is harmless when repeated.",
  endpoints: [
    endpoint({
      id: "importSignatures",
      method: "POST",
      path: `${AGREEMENT}/imports`,
      summary: "Import a file of signatures",
      description:
        "The body is the file itself, whatever its stated type. With `dryRun=true` nothing is written. The other parameters say how to read a file that leaves it open; `columns` names each column's meaning, from the left.",
      query: importOptionsSchema,
      uploadMegabytes: 50,
      reply: finishedOrRunning,
      async handle({ context, params, query, readUpload }) {
        // Before the upload, so that a stranger's is never held in memory.
        await requireManaged(context, params);
        return presentImport(
          context,
          params,
          await importSignatures(context, params, await readUpload(), query),
        );
      },
    }),
    endpoint({
      id: "listImports",
      method: "GET",
      path: `${AGREEMENT}/imports`,
      summary: "List the imports that run or wait to be confirmed",
      query: pageQuery,
      reply: paged(
        shape("OpenImport", { id: integer, state, fileName: textOrNull, createdAt: moment }),
      ),
      handle: async ({ context, params, query }) =>
        pageOf(await listOpenImports(context, params), query),
    }),
    endpoint({
      id: "getImport",
      method: "GET",
      path: `${AGREEMENT}/imports/:id`,
      summary: "Poll an import",
      reply: finishedOrRunning,
      handle: async ({ context, params }) =>
        presentImport(context, params, await getImport(context, params, params.id)),
    }),
    endpoint({
      id: "confirmImport",
      method: "POST",
      path: `${AGREEMENT}/imports/:id/confirm`,
      summary: "Write what a polled dry run showed",
      description: "Its logins are not looked up again.",
      reply: finishedOrRunning,
      handle: async ({ context, params }) =>
        presentImport(context, params, await confirmImport(context, params, params.id)),
    }),
    endpoint({
      id: "discardImport",
      method: "DELETE",
      path: `${AGREEMENT}/imports/:id`,
      summary: "Stop and forget an import",
      reply: one(removedShape),
      async handle({ context, params }) {
        const { id } = await getImport(context, params, params.id);
        await discardImport(context, params, id);
        return removed(id);
      },
    }),
  ],
};
