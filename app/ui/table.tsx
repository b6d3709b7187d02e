import { useSearchParams } from "@remix-run/react";
import type { Key, ReactElement, ReactNode } from "react";
import { ButtonLink } from "./button";
import { Icon, type IconName } from "./icon";

interface EmptyStateProps {
  title: string;
  icon?: IconName;
  action?: ReactNode;
  /** What to do next. */
  children?: ReactNode;
}

export function EmptyState({
  title,
  icon = "document",
  action,
  children,
}: EmptyStateProps): ReactElement {
  return (
    <div className="border-edge/50 flex flex-col items-center gap-2 rounded-xl border border-dashed px-5 py-10 text-center">
      <span className="bg-sunken text-muted mb-1 grid size-11 place-items-center rounded-full">
        <Icon name={icon} className="size-5" />
      </span>
      <p className="title text-lg">{title}</p>
      {children && <div className="text-muted max-w-md wrap-anywhere">{children}</div>}
      {action && <div className="actions mt-2 justify-center">{action}</div>}
    </div>
  );
}

interface PaginationProps {
  /** The cursor to send as `?before=`, if there is an earlier page. */
  previous?: string | number | null;
  /** The cursor to send as `?after=`, if there is a later page. */
  next?: string | number | null;
  /** Such as "1,204 signatures". */
  summary?: ReactNode;
}

/** Keeps the search and filters. A list that pages only forwards gets a link to its first page. */
export function Pagination({ previous, next, summary }: PaginationProps): ReactElement | null {
  const [current] = useSearchParams();
  const offersFirst = !previous && current.has("after");
  if (!previous && !next && !offersFirst && !summary) return null;

  function address(cursor?: [name: string, value: string | number]): string {
    const parameters = new URLSearchParams(current);
    parameters.delete("before");
    parameters.delete("after");
    if (cursor) parameters.set(cursor[0], String(cursor[1]));
    return `?${parameters}`;
  }

  return (
    <div className="flex flex-wrap items-center justify-between gap-3">
      <p className="text-muted text-sm" role="status">
        {summary}
      </p>
      {(previous || next || offersFirst) && (
        <nav aria-label="Pages" className="actions">
          {offersFirst && (
            <ButtonLink to={address()} size="small" icon="left">
              First page
            </ButtonLink>
          )}
          {previous && (
            <ButtonLink to={address(["before", previous])} rel="prev" size="small" icon="left">
              Previous
            </ButtonLink>
          )}
          {next && (
            <ButtonLink to={address(["after", next])} rel="next" size="small">
              Next
              <Icon name="right" />
            </ButtonLink>
          )}
        </nav>
      )}
    </div>
  );
}

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  /** "end" for numbers and buttons. */
  align?: "end";
  /** Keeps the header for screen readers only, as for a column of buttons. */
  hideHeader?: boolean;
}

interface TableProps<Row> {
  /** Names the table for screen readers. */
  caption: string;
  /** The first column names its row. */
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row, index: number) => Key;
  /** Stands in for a table without rows. */
  empty?: ReactNode;
}

export function Table<Row>({
  caption,
  columns,
  rows,
  rowKey,
  empty,
}: TableProps<Row>): ReactElement {
  if (rows.length === 0) return <>{empty}</>;
  return (
    <div className="card relative overflow-x-auto p-0">
      <table className="data-table">
        <caption className="sr-only">{caption}</caption>
        <thead>
          <tr>
            {columns.map(({ header, align, hideHeader }, index) => (
              <th key={index} scope="col" data-align={align}>
                {hideHeader ? <span className="sr-only">{header}</span> : header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, rowIndex) => (
            <tr key={rowKey(row, rowIndex)}>
              {columns.map(({ header, cell, align, hideHeader }, index) =>
                index === 0 ? (
                  <th key={index} scope="row" data-align={align}>
                    {cell(row)}
                  </th>
                ) : (
                  <td key={index} data-label={hideHeader ? undefined : header} data-align={align}>
                    <div>{cell(row)}</div>
                  </td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
