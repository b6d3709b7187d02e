import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { agreementPath, holdingPath, scopeLabels, type Agreement } from "~/agreements/agreement";
import { PurgeButton } from "~/lifecycle/deleted-notices";
import type { FormerHolding } from "~/lifecycle/transfer/holdings.server";
import type { SignedAgreement } from "~/records/signed.server";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { ButtonLink } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { EmptyState, Table } from "~/ui/table";
import { Time } from "~/ui/time";

export type Listed = Pick<
  Agreement,
  "owner" | "repo" | "title" | "scope" | "createdAt" | "deletedAt"
>;

const keyOf = ({ owner, repo }: Listed): string => `${owner}/${repo}`;

function Name({ agreement, isLink = true }: { agreement: Listed; isLink?: boolean }): ReactElement {
  const { title, owner } = agreement;
  return (
    <>
      {isLink ? <Link to={`${agreementPath(agreement)}/admin`}>{title}</Link> : title}
      {title.split("/")[0] !== owner && <Muted>{owner}</Muted>}
    </>
  );
}

export function ManagedList({
  agreements,
  caption = "Agreements that you manage",
}: {
  agreements: Listed[];
  caption?: string;
}): ReactElement {
  return (
    <Table
      caption={caption}
      rows={agreements}
      rowKey={keyOf}
      columns={[
        { header: "Agreement", cell: (agreement) => <Name agreement={agreement} /> },
        { header: "Covers", cell: ({ scope }) => scopeLabels[scope] },
        { header: "Published", cell: ({ createdAt }) => <Time value={createdAt} /> },
      ]}
      empty={
        <EmptyState
          title="You manage no agreement yet"
          action={<ButtonLink to="/agreements/new">Publish an agreement</ButtonLink>}
        >
          Choose a repository and start from a template. Its pull requests are checked at once.
        </EmptyState>
      }
    />
  );
}

export function FormerList({
  holdings,
}: {
  holdings: Pick<FormerHolding, "id" | "title" | "owner" | "to" | "endedAt">[];
}): ReactElement {
  return (
    <Table
      caption="Agreements that you transferred"
      rows={holdings}
      rowKey={({ id }) => id}
      columns={[
        {
          header: "Agreement",
          cell: ({ id, title, owner }) => (
            <>
              <Link to={holdingPath(id)}>{title}</Link>
              {title.split("/")[0] !== owner && <Muted>{owner}</Muted>}
            </>
          ),
        },
        { header: "Went to", cell: ({ to }) => to },
        { header: "Transferred", cell: ({ endedAt }) => <Time value={endedAt} /> },
      ]}
    />
  );
}

const states = {
  current: <Badge tone="success">In force</Badge>,
  outdated: <Badge tone="warning">The text changed: sign again</Badge>,
  revoked: <Badge tone="error">Revoked</Badge>,
  deleted: <Badge>Agreement deleted</Badge>,
};

export function SignedList({ signed }: { signed: SignedAgreement[] }): ReactElement {
  return (
    <Table
      caption="Agreements that you signed"
      rows={signed}
      rowKey={({ signatureId }) => signatureId}
      columns={[
        {
          header: "Agreement",
          cell: ({ title, path, company }) => (
            <>
              {path ? <Link to={path}>{title}</Link> : title}
              {company && <Muted>For {company}</Muted>}
            </>
          ),
        },
        { header: "Version", cell: ({ version }) => version },
        { header: "Signed", cell: ({ signedAt }) => <Time value={signedAt} /> },
        {
          header: "Status",
          cell: ({ state, path }) =>
            state === "outdated" && !path ? <Badge>The text changed</Badge> : states[state],
        },
      ]}
      empty={
        <EmptyState icon="pen" title="You have signed nothing yet">
          When a pull request needs your signature, its CLA check links to the agreement.
        </EmptyState>
      }
    />
  );
}

/** An instance's admin may purge an agreement that they cannot open. */
export function DeletedList({
  agreements,
  offer,
}: {
  agreements: Listed[];
  offer: "restore" | "purge";
}): ReactElement {
  return (
    <Table
      caption={`Deleted agreements that you can ${offer}`}
      rows={agreements}
      rowKey={keyOf}
      columns={[
        {
          header: "Agreement",
          cell: (agreement) => <Name agreement={agreement} isLink={offer === "restore"} />,
        },
        { header: "Deleted", cell: ({ deletedAt }) => deletedAt && <Time value={deletedAt} /> },
        {
          header: "Action",
          hideHeader: true,
          align: "end",
          cell: ({ owner, repo, title }) =>
            offer === "purge" ? (
              <PurgeButton owner={owner} repo={repo} title={title} />
            ) : (
              <ActionButton
                intent="restore"
                hidden={{ owner, repo }}
                size="small"
                aria-label={`Restore ${title}`}
              >
                Restore
              </ActionButton>
            ),
        },
      ]}
    />
  );
}
