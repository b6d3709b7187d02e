import type { ReactElement, ReactNode } from "react";
import type { Page } from "~/platform/paging";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { FilterSelect, SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination, Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { ruleTypeLabels } from "../labels";
import type { Rule } from "../lists/rules.server";

const proofs = {
  address: "Proved by a verified address",
  maintainer: "Approved by a maintainer",
  appointee: "Proved by an appointed manager",
  import: "Imported",
};

const filters = [
  { value: "", label: "On the list" },
  { value: "waiting", label: "Waiting" },
  { value: "removed", label: "Removed" },
];

function RuleStatus({ rule }: { rule: Rule }): ReactElement {
  switch (rule.state) {
    case "active":
      if (rule.type === "shut_out") {
        return (
          <>
            <Badge tone="error">Shut out</Badge>
            <Muted>Not covered, whatever else matches.</Muted>
          </>
        );
      }
      return (
        <>
          <Badge tone="success">In force</Badge>
          {rule.proof && <Muted>{proofs[rule.proof]}</Muted>}
          {rule.publicOnly && (
            <Muted>
              Public members only: the App is not installed there, so it cannot see private ones.
            </Muted>
          )}
        </>
      );
    case "awaiting_approval":
      return (
        <>
          <Badge tone="warning">Awaiting approval</Badge>
          <Muted>It covers nobody until a maintainer approves it.</Muted>
        </>
      );
    case "looking_up":
      return <Badge icon="clock">Looking up on GitHub</Badge>;
    case "removed":
      return (
        <>
          <Badge>Removed</Badge>
          <Muted>
            {rule.removedAt && <Time value={rule.removedAt} />}
            {rule.note && `: ${rule.note}`}
          </Muted>
        </>
      );
  }
}

interface RulesTableProps {
  rules: Page<Rule>;
  isFiltered: boolean;
  /** What to do about an empty list. */
  advice: string;
  actions: (rule: Rule) => ReactNode;
}

export function RulesTable({ rules, isFiltered, advice, actions }: RulesTableProps): ReactElement {
  return (
    <>
      <SearchForm label="Search the list">
        <FilterSelect name="show" label="Show" options={filters} />
      </SearchForm>
      <Table
        caption="Approved list"
        rows={rules.items}
        rowKey={({ id }) => id}
        empty={
          <EmptyState icon="person" title={isFiltered ? "No entry matches" : "The list is empty"}>
            {isFiltered ? "Change the search or the filter." : advice}
          </EmptyState>
        }
        columns={[
          {
            header: "Entry",
            cell: ({ type, value }) => (
              <>
                <span className="wrap-anywhere">{value}</span>
                <Muted>{ruleTypeLabels[type]}</Muted>
              </>
            ),
          },
          {
            header: "Status",
            // Unbounded, a sentence here squeezes the entry until it breaks within a word.
            cell: (rule) => (
              <div className="md:max-w-56">
                <RuleStatus rule={rule} />
              </div>
            ),
          },
          { header: "Added", cell: ({ createdAt }) => <Time value={createdAt} /> },
          {
            header: "Actions",
            hideHeader: true,
            align: "end",
            cell: (rule) => rule.state !== "removed" && actions(rule),
          },
        ]}
      />
      <Pagination previous={rules.previous} next={rules.next} />
    </>
  );
}
