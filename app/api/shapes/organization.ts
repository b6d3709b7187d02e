import * as v from "valibot";
import { roles } from "~/access/roles";
import type { RepositorySummary } from "~/organizations/dashboard/repositories.server";
import type { Status } from "~/organizations/status/read.server";
import type { Config } from "~/platform/config";
import { described, flag, integer, momentOrNull, shape, text, textOrNull } from "./parts";

const health = v.picklist(["not_set_up", "needs_attention", "healthy", "unknown"]);
const layerId = v.picklist(["installed", "permissions", "webhooks", "agreement", "required"]);
const scope = v.picklist(["repository", "account", "group"]);

export const organizationShape = shape("Organization", {
  id: integer,
  login: text,
  role: described(v.nullable(v.picklist(roles)), "Null if you only administer repositories in it."),
  health: v.nullable(health),
  checkedAt: momentOrNull,
});

export const statusShape = shape("Status", {
  health,
  layers: v.array(
    v.object({
      id: layerId,
      state: v.picklist(["passing", "failing", "unknown", "waiting"]),
      detail: text,
      fix: v.nullable(v.object({ action: text, url: textOrNull })),
    }),
  ),
  repositories: v.object({
    governed: integer,
    ungoverned: integer,
    orphaned: integer,
    enforced: integer,
    unenforced: integer,
    unchecked: integer,
  }),
  checkedAt: momentOrNull,
  isRefreshing: flag,
  problem: textOrNull,
});

export function presentStatus(status: Status): v.InferInput<typeof statusShape> {
  const layers = status.layers.map((layer) => ({ ...layer, fix: layer.fix ?? null }));
  return { ...status, layers, repositories: status.coverage };
}

export const repositoryShape = shape("Repository", {
  id: integer,
  name: text,
  private: flag,
  archived: flag,
  defaultBranch: text,
  standing: v.picklist(["governed", "ungoverned", "orphaned"]),
  enforcement: described(
    v.nullable(v.picklist(["enforced", "unenforced", "unchecked"])),
    "Whether the default branch requires the check; null where nothing needs protecting.",
  ),
  agreement: v.nullable(v.object({ id: integer, title: text, scope, url: text })),
  health,
});

export function presentRepository(
  { appUrl }: Config,
  { agreement, ...repository }: RepositorySummary,
): v.InferInput<typeof repositoryShape> {
  return { ...repository, agreement: agreement && { ...agreement, url: appUrl + agreement.path } };
}

export const agreementFiguresShape = shape("AgreementFigures", {
  id: integer,
  title: text,
  scope,
  url: text,
  isOrphaned: flag,
  signers: integer,
  passing: described(integer, "Open pull requests."),
  blocked: integer,
  medianSecondsBlocked: described(v.nullable(v.number()), "Over the last 30 days."),
  days: v.array(v.object({ date: text, passed: integer, blocked: integer })),
  countedAt: described(momentOrNull, "Null if they were counted just now."),
});
