import { redirect, type MetaFunction } from "@remix-run/node";
import { Form, Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { DiffView } from "~/agreements/diff-view";
import { KindTabs } from "~/agreements/kind-tabs";
import { historyQuery } from "~/agreements/schemas";
import type { VersionSummary } from "~/agreements/versions.server";
import { page, readQuery } from "~/platform/web.server";
import { readHistory } from "~/records/versions/history.server";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Button, ButtonLink } from "~/ui/button";
import { HiddenValues } from "~/ui/forms/submit-button";
import { LegalText, Sheet } from "~/ui/legal-text";
import { renderMarkdown } from "~/ui/markdown.server";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";

function describe({ version, isMajor }: VersionSummary): string {
  if (version === "1.0") return "First version";
  return isMajor ? "Material: everyone had to sign again" : "Editorial: nobody had to sign again";
}

/** One text's versions, newest first. `path` is the agreement's. */
function VersionTable({
  path,
  versions,
}: {
  path: string;
  versions: VersionSummary[];
}): ReactElement {
  return (
    <Table
      caption="Versions"
      rows={versions}
      rowKey={({ version }) => version}
      columns={[
        {
          header: "Version",
          cell: ({ kind, version }) => (
            <span className="flex items-center gap-2 whitespace-nowrap">
              <Link to={`${path}/history?kind=${kind}&version=${version}`}>Version {version}</Link>
              {version === versions[0]?.version && <Badge tone="info">Current</Badge>}
            </span>
          ),
        },
        { header: "Published", cell: ({ createdAt }) => <Time value={createdAt} /> },
        {
          header: "Change",
          cell: (one) => (
            <>
              <span className="whitespace-pre-line">{one.changelog}</span>
              <Muted>{describe(one)}</Muted>
            </>
          ),
        },
        {
          header: "Comparison",
          hideHeader: true,
          align: "end",
          cell: ({ kind, version }) =>
            version !== "1.0" && (
              <Link
                to={`${path}/history?kind=${kind}&to=${version}`}
                aria-label={`Changes in version ${version}`}
              >
                Changes
              </Link>
            ),
        },
      ]}
    />
  );
}

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "History", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const address = addressOf(params);
  const { shown, ...history } = await readHistory(
    context,
    address,
    readQuery(request, historyQuery),
  );
  if (history.path !== agreementPath(address)) {
    throw redirect(`${history.path}/history${new URL(request.url).search}`);
  }
  return {
    ...history,
    comparison: "diff" in shown ? shown : null,
    reading:
      "text" in shown
        ? { version: shown.version, sha256: shown.sha256, html: renderMarkdown(shown.text) }
        : null,
  };
});

export default function AgreementHistory(): ReactElement {
  const { path, title, kind, hasBothKinds, versions, comparison, reading } =
    useLoaderData<typeof loader>();
  const labels = versions.map(({ version }) => version);
  return (
    <Page width="narrow">
      <PageHeader
        title="History"
        breadcrumbs={[{ label: title, to: path }]}
        lead="A published version never changes. Each signature stays tied to the one that was signed."
      />
      {hasBothKinds && <KindTabs current={kind} />}
      {comparison && (
        <Section
          title={`Changes from version ${comparison.from} to ${comparison.to}`}
          actions={
            labels.length > 2 && (
              <Form
                key={`${kind} ${comparison.from} ${comparison.to}`}
                preventScrollReset
                className="actions"
              >
                <HiddenValues values={{ kind }} />
                <VersionSelect name="from" label="From" labels={labels} value={comparison.from} />
                <VersionSelect name="to" label="To" labels={labels} value={comparison.to} />
                <Button type="submit">Compare</Button>
              </Form>
            )
          }
        >
          <DiffView diff={comparison.diff} />
        </Section>
      )}
      {reading && (
        <Section
          title={`Version ${reading.version}${reading.version === labels[0] ? "" : " (superseded)"}`}
          actions={
            <ButtonLink
              to={`${path}/agreement.pdf?kind=${kind}&version=${reading.version}`}
              size="small"
              icon="download"
              reloadDocument
            >
              PDF
            </ButtonLink>
          }
        >
          <Sheet>
            <LegalText html={reading.html} />
          </Sheet>
          <p className="text-muted text-sm wrap-anywhere">
            SHA-256 of the text: <code>{reading.sha256}</code>
          </p>
        </Section>
      )}
      <Section title="All versions">
        <VersionTable path={path} versions={versions} />
      </Section>
    </Page>
  );
}

function VersionSelect(props: {
  name: string;
  label: string;
  labels: string[];
  value: string;
}): ReactElement {
  return (
    <label className="text-muted flex items-center gap-2 text-sm whitespace-nowrap">
      {props.label}
      <select name={props.name} defaultValue={props.value} className="input w-auto">
        {props.labels.map((label) => (
          <option key={label}>{label}</option>
        ))}
      </select>
    </label>
  );
}
