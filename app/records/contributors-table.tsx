import { useSearchParams } from "@remix-run/react";
import type { ReactElement } from "react";
import type { ListKey } from "~/companies/access.server";
import { CoverageBadge } from "~/companies/pages/badges";
import { confirmedColumn } from "~/companies/pages/columns";
import { listPath } from "~/companies/paths";
import type { Page } from "~/platform/paging";
import { Account } from "~/ui/account";
import { ButtonLink } from "~/ui/button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { SearchForm } from "~/ui/search-form";
import { Section } from "~/ui/section";
import { EmptyState, Pagination, Table, type Column } from "~/ui/table";
import { Tabs } from "~/ui/tabs";
import { Time } from "~/ui/time";
import type { Contributor } from "./contributors.server";

export function ListTabs({
  base,
  current,
}: {
  base: string;
  current: "list" | "contributors";
}): ReactElement {
  const tabs = [
    { label: "Signatures and list", to: base, current: current === "list" },
    { label: "Contributors", to: `${base}/contributors`, current: current === "contributors" },
  ];
  return <Tabs label="Views" tabs={tabs} />;
}

const shutOutColumn: Column<Contributor> = {
  header: "Actions",
  hideHeader: true,
  align: "end",
  cell: ({ id, login, state }) =>
    state !== "shut_out" && (
      <ConfirmButton
        intent="shut-out"
        hidden={{ id }}
        size="small"
        aria-label={`Shut out ${login}`}
        question={`Shut out ${login}?`}
        consequence="The company stops covering them under this agreement, even if a domain or another entry matches them. To undo it, remove the new entry from the list."
        confirmLabel="Shut them out"
      >
        Shut out
      </ConfirmButton>
    ),
};

export function Contributors({
  list,
  contributors,
  canShutOut = false,
}: {
  list: ListKey;
  canShutOut?: boolean;
  contributors: Page<Contributor>;
}): ReactElement {
  const search = useSearchParams()[0].get("q");
  return (
    <Section
      title="Contributors"
      lead="People on the list appear here once they have opened a pull request, signed, confirmed the company or sent it a request."
      actions={
        <ButtonLink to={`${listPath(list)}/contributors.csv`} reloadDocument icon="download">
          Download CSV
        </ButtonLink>
      }
    >
      <SearchForm label="Search by login" />
      <Table
        caption="Contributors"
        rows={contributors.items}
        rowKey={({ id }) => id}
        empty={
          <EmptyState icon="person" title={search ? "No login matches" : "Nobody has appeared yet"}>
            {search
              ? "Try a shorter search."
              : "Put people on the list. Those at a domain must also sign in once."}
          </EmptyState>
        }
        columns={[
          {
            header: "Account",
            cell: ({ login, avatarUrl }) => <Account name={login} avatarUrl={avatarUrl} />,
          },
          { header: "Status", cell: ({ state }) => <CoverageBadge state={state} /> },
          { header: "Matched by", cell: ({ matchedBy }) => matchedBy.join(", ") },
          { header: "Listed since", cell: ({ listedSince }) => <Time value={listedSince} /> },
          ...confirmedColumn(contributors.items),
          ...(canShutOut ? [shutOutColumn] : []),
        ]}
      />
      <Pagination previous={contributors.previous} next={contributors.next} />
    </Section>
  );
}
