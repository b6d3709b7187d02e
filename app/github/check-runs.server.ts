import type { Services } from "~/platform/context";
import { isForbidden, unlessMissing } from "./failures.server";
import { nodeBatches, query } from "./graphql.server";
import type { RepositoryRef } from "./types";

/** Branch rules require the check by this name, so no branding changes it. */
export const CHECK_NAME = "CLA";

export type CheckReport = {
  conclusion: "success" | "failure";
  title: string;
  summary: string;
  detailsUrl: string;
};

/** Only its maker may change a run, and an operator can replace the App. */
function unlessAnotherApps(error: unknown): null {
  if (isForbidden(error, /invalid app_id/i)) return null;
  throw error;
}

/** Updates the run `existingId`; creates one if there is none that this App can update. */
export async function writeCheckRun(
  { github }: Services,
  repository: RepositoryRef,
  headSha: string,
  existingId: number | null,
  { conclusion, title, summary, detailsUrl }: CheckReport,
): Promise<{ githubId: number; nodeId: string }> {
  const client = github.asInstallation(repository.installationId);
  const run = {
    owner: repository.owner,
    repo: repository.name,
    name: CHECK_NAME,
    status: "completed",
    conclusion,
    details_url: detailsUrl,
    output: { title, summary },
  } as const;
  const updated =
    existingId === null
      ? null
      : await unlessMissing(
          client.request("PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}", {
            ...run,
            check_run_id: existingId,
          }),
        ).catch(unlessAnotherApps);
  const { data } =
    updated ??
    (await client.request("POST /repos/{owner}/{repo}/check-runs", { ...run, head_sha: headSha }));
  return { githubId: Number(data.id), nodeId: data.node_id };
}

/** What each run shows on GitHub now, by node id; expired runs are absent, withheld ones null. One call for 100. */
export async function fetchConclusions(
  services: Services,
  installationId: number,
  nodeIds: string[],
): Promise<Map<string, string | null>> {
  const conclusions = new Map<string, string | null>();
  for (const ids of nodeBatches(nodeIds)) {
    const { nodes } = await query<{ nodes?: ({ conclusion: string | null } | null)[] | null }>(
      services,
      installationId,
      "query ($ids: [ID!]!) { nodes(ids: $ids) { ... on CheckRun { conclusion } } }",
      { ids },
    );
    // By position: GitHub may answer with a newer form of the id than it was asked with.
    ids.forEach((id, index) => {
      const node = nodes ? nodes[index] : { conclusion: null };
      if (node) conclusions.set(id, node.conclusion?.toLowerCase() ?? null);
    });
  }
  return conclusions;
}
