import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Actions, ButtonLink } from "~/ui/button";
import { plural } from "~/ui/format";
import { Notice } from "~/ui/notice";
import { Card } from "~/ui/section";
import { organizationPath, wizardPath } from "../paths";
import { LayerList } from "../status/indicators";
import { layerNames, type Layer } from "../status/layers";
import type { Diagnosis } from "./repair.server";
import { GitHubLink, RuleTable } from "./rule-table";

/** The layers in their order, then the review. */
export const repairSteps = ["App", "Permissions", "Webhooks", "Agreement", "Check", "Review"];

const tones = { passing: "success", failing: "warning", unknown: "info", waiting: "info" } as const;

function Orphans({ login, orphans, canManage }: Diagnosis): ReactElement | null {
  if (orphans.length === 0) return null;
  return (
    <ul className="list-disc space-y-1 pl-5">
      {orphans.map(({ name, agreementId }) => (
        <li key={agreementId} className="wrap-anywhere">
          {name}
          {canManage && (
            <>
              {": "}
              <Link to={`${organizationPath(login)}/remove?agreement=${agreementId}`}>
                remove its agreement
              </Link>
            </>
          )}
        </li>
      ))}
    </ul>
  );
}

export function LayerStep({
  layer,
  diagnosis,
}: {
  layer: Layer;
  diagnosis: Diagnosis;
}): ReactElement {
  const { id, state, detail, fix } = layer;
  const { login, repositoryId, unenforced, canManage } = diagnosis;
  const title = state === "failing" ? fix?.action : layerNames[id];
  return (
    <>
      <Notice tone={tones[state]} title={title}>
        <p>{detail}</p>
      </Notice>
      {id === "installed" && <Orphans {...diagnosis} />}
      {fix?.url && (
        <Actions>
          <GitHubLink url={fix.url} variant="primary">
            {fix.action} on GitHub
          </GitHubLink>
        </Actions>
      )}
      {fix && id === "agreement" && canManage && (
        <Actions>
          <ButtonLink to={wizardPath(login, "onboard", repositoryId)} variant="primary">
            {fix.action}
          </ButtonLink>
        </Actions>
      )}
      {fix && id === "required" && (
        <>
          <p>
            The App may not change your rules, so a repository's admin does this. In a ruleset or a
            protection rule for the default branch, switch on “Require status checks to pass” and
            add <strong>CLA</strong>, from this App. GitHub suggests the name only once the check
            has run in the last week.
          </p>
          <RuleTable {...unenforced} />
        </>
      )}
    </>
  );
}

export function RepairReview({ layers, governed, canManage }: Diagnosis): ReactElement {
  const open = layers.filter(({ state }) => state === "failing");
  return (
    <>
      <Card title="What Confirm does">
        <ul className="list-disc space-y-1 pl-5">
          <li>Reads the installation, its repositories and their rules from GitHub again.</li>
          {governed > 0 && (
            <li>
              Looks for missed pull requests in {plural(governed, "repository", "repositories")},
              and corrects any check that is missing or out of date.
            </li>
          )}
        </ul>
        {!canManage && <p>Only an admin or an owner can confirm. You can still press Refresh.</p>}
      </Card>
      {open.length > 0 ? (
        <Card title="Still to fix">
          <LayerList layers={open} />
        </Card>
      ) : (
        <Notice tone="success" title="No problem was found" />
      )}
    </>
  );
}
