import type { ReactElement, ReactNode } from "react";
import { Muted } from "~/ui/account";
import { Actions, ButtonLink, type ButtonLook } from "~/ui/button";
import { formatNumber } from "~/ui/format";
import { Table } from "~/ui/table";
import { requirementNotes } from "../dashboard/repositories-table";
import type { RuleLinks } from "./rule-links.server";

/** It opens a new tab, so that the wizard is still there afterwards. */
export function GitHubLink({
  url,
  label,
  children,
  ...look
}: ButtonLook & { url: string; label?: string; children: ReactNode }): ReactElement {
  return (
    <ButtonLink
      to={url}
      target="_blank"
      rel="noreferrer"
      icon="external"
      aria-label={label}
      {...look}
    >
      {children}
    </ButtonLink>
  );
}

export function RuleTable({ repositories, more, organizationUrl }: RuleLinks): ReactElement {
  return (
    <>
      <Table
        caption="Branch rules on GitHub"
        rows={repositories}
        rowKey={({ name }) => name}
        columns={[
          {
            header: "Repository",
            cell: ({ name, defaultBranch }) => (
              <>
                {name}
                <Muted>Branch {defaultBranch}</Muted>
              </>
            ),
          },
          {
            header: "Last seen",
            cell: ({ requirement }) =>
              requirement ? requirementNotes[requirement] : "Not checked yet",
          },
          {
            header: "On GitHub",
            align: "end",
            hideHeader: true,
            cell: ({ name, rulesetsUrl, classicUrl }) => (
              <Actions>
                <GitHubLink url={rulesetsUrl} size="small" label={`Rulesets of ${name}`}>
                  Rulesets
                </GitHubLink>
                <GitHubLink url={classicUrl} size="small" label={`Branch protection of ${name}`}>
                  Branch protection
                </GitHubLink>
              </Actions>
            ),
          },
        ]}
      />
      {more > 0 && <Muted>And {formatNumber(more)} more repositories.</Muted>}
      {organizationUrl && (
        <p>
          Where your GitHub plan has them,{" "}
          <a href={organizationUrl} target="_blank" rel="noreferrer">
            the organisation's rulesets
          </a>{" "}
          cover many repositories at once.
        </p>
      )}
    </>
  );
}
