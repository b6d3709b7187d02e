import * as v from "valibot";
import { pageEntries } from "~/platform/paging";
import { line, recordId } from "~/platform/schemas";

const search = v.optional(line("the search", 200));

export const organizationQuerySchema = v.object({ q: search });

export const agreementQuerySchema = v.object({ q: search, ...pageEntries });

export type AgreementQuery = v.InferOutput<typeof agreementQuerySchema>;

export const repositoryQuerySchema = v.object({
  q: search,
  show: v.optional(
    v.picklist(
      ["governed", "ungoverned", "orphaned", "unenforced"],
      "Choose governed, ungoverned, orphaned or unenforced.",
    ),
  ),
  ...pageEntries,
});

export type RepositoryQuery = v.InferOutput<typeof repositoryQuerySchema>;

/** Narrows a status or a repair to one repository, by its id on GitHub. */
export const statusTargetSchema = v.object({ repository: v.optional(recordId) });

export type StatusTarget = v.InferOutput<typeof statusTargetSchema>;
