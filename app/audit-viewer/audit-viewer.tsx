import { useLocation, useSearchParams } from "@remix-run/react";
import type { ReactElement, ReactNode } from "react";
import { Muted } from "~/ui/account";
import { ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { Page, PageHeader } from "~/ui/page";
import { FilterInput, FilterSelect, SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination } from "~/ui/table";
import { Time } from "~/ui/time";
import {
  describeAction,
  describeActor,
  describeEvent,
  describeSubject,
  listChanges,
  type AuditEntry,
  type AuditLogPage,
  type Change,
} from "./entry";

interface AuditListProps {
  entries: AuditEntry[];
  /** Names each entry's agreement, in a log that spans several. */
  showAgreement?: boolean;
  empty?: ReactNode;
}

function AuditList({ entries, showAgreement, empty }: AuditListProps): ReactElement {
  if (entries.length === 0) return <>{empty}</>;
  return (
    <ol aria-label="Events, newest first" className="card divide-line divide-y p-0">
      {entries.map((entry) => (
        <Entry key={entry.id} entry={entry} showAgreement={showAgreement} />
      ))}
    </ol>
  );
}

function Entry({
  entry,
  showAgreement,
}: {
  entry: AuditEntry;
  showAgreement?: boolean;
}): ReactElement {
  const changes = listChanges(entry.before, entry.after);
  return (
    <li className="flex flex-wrap items-start justify-between gap-x-6 gap-y-0.5 px-4 py-3">
      <div className="min-w-0 grow basis-72 wrap-anywhere">
        <Disclosure
          summary={
            <>
              {describeEvent(entry)}
              <span className="text-muted font-normal">
                {" by "}
                <span className="text-ink">{describeActor(entry)}</span>
                {entry.via === "key" && ", with an API key"}
                {showAgreement && entry.agreement && ` · ${entry.agreement}`}
              </span>
            </>
          }
        >
          {changes.length > 0 && <Changes changes={changes} />}
          <Muted>
            {describeSubject(entry)}
            {entry.requestId && ` · request ${entry.requestId}`}
          </Muted>
        </Disclosure>
      </div>
      <span className="text-muted pt-0.5 pl-5.5 text-sm">
        <Time value={entry.at} format="date-time" />
      </span>
    </li>
  );
}

function Changes({ changes }: { changes: Change[] }): ReactElement {
  const sides = (["before", "after"] as const).filter((side) =>
    changes.some((change) => change[side] !== null),
  );
  return (
    <table className="w-full table-fixed text-left text-sm">
      <thead className="text-muted">
        <tr>
          <th scope="col" className="w-2/5 pb-1 font-medium sm:w-1/4">
            Field
          </th>
          {sides.map((side) => (
            <th key={side} scope="col" className="pb-1 font-medium">
              {side === "before" ? "Before" : "After"}
            </th>
          ))}
        </tr>
      </thead>
      <tbody className="align-top">
        {changes.map((change, index) => (
          <tr
            key={index}
            className={change.before === change.after ? "text-muted border-t" : "border-t"}
          >
            <th scope="row" className="py-1 pr-3 font-medium">
              {change.field}
            </th>
            {sides.map((side) => (
              <td key={side} className="py-1 pr-3 whitespace-pre-line">
                {change[side] ?? "–"}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const filterNames = ["action", "actor", "from", "to"];

interface AuditViewerProps {
  log: AuditLogPage;
  lead: string;
  showAgreement?: boolean;
}

/** A whole page. Its CSV is at the page's own address with `.csv` added. */
export function AuditViewer({ log, lead, showAgreement }: AuditViewerProps): ReactElement {
  const path = useLocation().pathname.replace(/\/+$/, "");
  const [parameters] = useSearchParams();
  const filters = [...parameters].filter(([name, value]) => filterNames.includes(name) && value);
  const actions = log.actions
    .map((value) => ({ value, label: describeAction(value) }))
    .sort((a, b) => a.label.localeCompare(b.label, "en"));
  return (
    <Page>
      <PageHeader
        title="Audit log"
        lead={lead}
        actions={
          <ButtonLink
            to={{ pathname: `${path}.csv`, search: String(new URLSearchParams(filters)) }}
            reloadDocument
            icon="download"
          >
            Download CSV
          </ButtonLink>
        }
      />
      <SearchForm>
        <FilterSelect
          name="action"
          label="Action"
          options={[{ value: "", label: "All actions" }, ...actions]}
        />
        <FilterInput name="actor" label="Actor" placeholder="Login or address" />
        <FilterInput name="from" label="From (UTC)" type="date" />
        <FilterInput name="to" label="To (UTC)" type="date" />
      </SearchForm>
      <AuditList
        entries={log.items}
        showAgreement={showAgreement}
        empty={
          filters.length > 0 ? (
            <EmptyState
              icon="search"
              title="No event matches"
              action={<ButtonLink to={path}>Clear the filters</ButtonLink>}
            />
          ) : (
            <EmptyState icon="clock" title="Nothing has happened yet">
              Each change will be listed here, with who made it.
            </EmptyState>
          )
        }
      />
      <Pagination previous={log.previous} next={log.next} />
    </Page>
  );
}
