import { Link } from "@remix-run/react";
import type { ReactElement, ReactNode } from "react";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions, ButtonLink } from "~/ui/button";
import { Table } from "~/ui/table";
import { organizationPath, wizardPath } from "../paths";
import { HealthBadge } from "../status/indicators";
import type { RepositorySummary } from "./repositories.server";
import { scopeNames } from "./scope-names";

export const requirementNotes = {
  ruleset: "Required by a ruleset",
  classic: "Required by branch protection",
  missing: "The check is not required",
  other_app: "The rule waits for another app's CLA check",
  unreadable: "GitHub would not show the branch's rules",
  no_branch: "No commits yet",
};

function noteOn({ standing, firstFailing, requirement }: RepositorySummary): string | null {
  if (standing === "ungoverned") return null;
  if (standing === "orphaned") return "Deleted, or the App has no access";
  if (firstFailing?.fix && firstFailing.id !== "required") return firstFailing.fix.action;
  return requirement && requirementNotes[requirement];
}

function RowActions({ login, row }: { login: string; row: RepositorySummary }): ReactElement {
  const { id, name, standing, health, archived, agreement } = row;
  const button = (label: string, to: string): ReactElement => (
    <ButtonLink to={to} size="small" aria-label={`${label} ${name}`}>
      {label}
    </ButtonLink>
  );
  return (
    <Actions>
      {standing === "ungoverned" && !archived && button("Set up", wizardPath(login, "onboard", id))}
      {health === "needs_attention" && button("Repair", wizardPath(login, "repair", id))}
      {standing === "orphaned" &&
        button("Remove", `${organizationPath(login)}/remove?agreement=${agreement?.id}`)}
    </Actions>
  );
}

export function RepositoriesTable({
  login,
  rows,
  canManage,
  empty,
}: {
  login: string;
  rows: RepositorySummary[];
  canManage: boolean;
  empty: ReactNode;
}): ReactElement {
  return (
    <Table
      caption="Repositories"
      rows={rows}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        {
          header: "Repository",
          cell: (row) => (
            <>
              {row.name} {row.private && <Badge icon="lock">Private</Badge>}{" "}
              {row.archived && <Badge>Archived</Badge>}
            </>
          ),
        },
        {
          header: "Agreement",
          cell: ({ agreement }) =>
            agreement ? (
              <>
                <Link to={agreement.path}>{agreement.title}</Link>
                <Muted>{scopeNames[agreement.scope]}</Muted>
              </>
            ) : (
              "None"
            ),
        },
        {
          header: "Status",
          cell: (row) => (
            <>
              {row.standing === "orphaned" ? (
                <Badge tone="warning">Repository missing</Badge>
              ) : (
                <HealthBadge health={row.health} />
              )}
              <Muted>{noteOn(row)}</Muted>
            </>
          ),
        },
        {
          header: "Actions",
          align: "end",
          hideHeader: true,
          cell: (row) => canManage && <RowActions login={login} row={row} />,
        },
      ]}
    />
  );
}
