import { Form, Link, useSearchParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { ACCOUNT_WIDE } from "~/agreements/agreement";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions, Button, ButtonLink } from "~/ui/button";
import { FilterInput, SearchForm } from "~/ui/search-form";
import { Card, Section } from "~/ui/section";
import { EmptyState, Pagination, Table } from "~/ui/table";
import type { Picker } from "./picker.server";

const governedLabels = {
  repository: "Has its own",
  group: "Uses its group's",
  account: "Uses the account's",
};

const to = (query: Record<string, string>): string => `?${new URLSearchParams(query)}`;

export function RepositoryPicker({ picker }: { picker: Picker }): ReactElement {
  const isSearch = Boolean(useSearchParams()[0].get("q"));
  const isEmpty = !isSearch && picker.repositories.length === 0;
  return (
    <>
      <Section title="One repository">
        {!isEmpty && <SearchForm label="Find a repository" placeholder="Part of its name" />}
        <Table
          caption="Repositories that you administer"
          rows={picker.repositories}
          rowKey={({ owner, name }) => `${owner}/${name}`}
          columns={[
            { header: "Repository", cell: (repository) => <Choice repository={repository} /> },
            {
              header: "Agreement",
              cell: ({ governedBy }) => (
                <Muted>{governedBy ? governedLabels[governedBy] : "None"}</Muted>
              ),
            },
          ]}
          empty={
            <EmptyState
              icon="repository"
              title={isSearch ? "No repository matches" : "No repositories yet"}
              action={isEmpty && <InstallButton variant="primary" />}
            >
              This lists the repositories that you administer and that the App is installed on.
            </EmptyState>
          }
        />
        <Pagination next={picker.next} />
      </Section>
      {picker.accounts.length > 0 && (
        <Section title="Several repositories" lead="Contributors sign once for all of them.">
          <Table
            caption="Accounts that you manage"
            rows={picker.accounts}
            rowKey={(owner) => owner}
            columns={[
              { header: "Account", cell: (owner) => owner },
              {
                header: "Scope",
                hideHeader: true,
                align: "end",
                cell: (owner) => (
                  <div className="actions sm:justify-end">
                    <ButtonLink size="small" to={to({ owner, repo: ACCOUNT_WIDE })}>
                      Whole account<span className="sr-only"> {owner}</span>
                    </ButtonLink>
                    <ButtonLink size="small" to={to({ owner, scope: "group" })}>
                      Named group<span className="sr-only"> in {owner}</span>
                    </ButtonLink>
                  </div>
                ),
              },
            ]}
          />
        </Section>
      )}
      <Missing offersInstall={!isEmpty} />
    </>
  );
}

function Choice({ repository }: { repository: Picker["repositories"][number] }): ReactElement {
  const { owner, name, archived } = repository;
  return (
    <Actions>
      <Link to={to({ owner, repo: name })}>{`${owner}/${name}`}</Link>
      {repository.private && <Badge icon="lock">Private</Badge>}
      {archived && <Badge>Archived</Badge>}
    </Actions>
  );
}

function InstallButton(look: { variant?: "primary"; size?: "small" }): ReactElement {
  return (
    <ButtonLink to="?install=on" icon="external" reloadDocument {...look}>
      Install the App on GitHub
    </ButtonLink>
  );
}

function Missing({ offersInstall }: { offersInstall: boolean }): ReactElement {
  return (
    <Card title="Is a repository missing?">
      <Form className="flex flex-wrap items-end gap-3">
        <FilterInput name="typed" label="Enter its full name" placeholder="owner/name" />
        <Button type="submit">Continue</Button>
      </Form>
      <Actions>
        {offersInstall && <InstallButton size="small" />}
        <ButtonLink
          to="/auth/github?returnTo=%2Fagreements%2Fnew"
          size="small"
          icon="refresh"
          reloadDocument
        >
          Refresh from GitHub
        </ButtonLink>
      </Actions>
    </Card>
  );
}
