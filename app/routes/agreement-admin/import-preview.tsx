import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { ImportRows, ImportSummary, toShown } from "~/imports/import-result";
import { confirmImport, discardImport, getImport, rereadImport } from "~/imports/import.server";
import { QuestionForm, ReadingForm } from "~/imports/reading-form";
import { isRunning, readingOptionsSchema, type ReadingOptions } from "~/imports/status";
import {
  byIntent,
  page,
  readId,
  redirectWithNotice,
  submit,
  type RouteArgs,
} from "~/platform/web.server";
import { FILE_FORMATS } from "~/signatures/origin";
import { AutoRefresh } from "~/ui/auto-refresh";
import { Actions, ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { plural } from "~/ui/format";
import { ActionButton } from "~/ui/forms/action-button";
import { Notice } from "~/ui/notice";
import { Outcome } from "~/ui/outcome";
import { Page, PageHeader } from "~/ui/page";
import { Progress } from "~/ui/progress";
import { Card } from "~/ui/section";

export { clientAction } from "~/ui/forms/keep-answers";

const titles = {
  resolving: "Looking up logins",
  previewed: "Preview of the import",
  importing: "Importing",
  done: "Import finished",
  failed: "Import failed",
};

function adminPath(params: RouteArgs["params"]): string {
  return `${agreementPath(addressOf(params))}/admin`;
}

export const meta: MetaFunction<typeof loader> = (args) =>
  adminTitle(args, args.data ? titles[args.data.state] : "Import");

export const loader = page(async ({ context, params }) => {
  const stored = await getImport(context, addressOf(params), readId(params.id));
  return { ...stored, result: stored.result && toShown(stored.result), admin: adminPath(params) };
});

async function reread(
  options: ReadingOptions,
  { context, params }: RouteArgs,
): ReturnType<typeof redirectWithNotice> {
  await rereadImport(context, addressOf(params), readId(params.id), options);
  return redirectWithNotice(
    `${adminPath(params)}/import/${params.id}`,
    "The file was read again.",
    "info",
  );
}

export const action = byIntent({
  reread: submit(readingOptionsSchema, reread),
  header: submit(
    v.object({ firstRow: v.picklist(["header", "signature"]) }),
    ({ firstRow }, args) => reread({ hasHeader: firstRow === "header", columns: [] }, args),
  ),
  confirm: submit(v.object({}), async (_, { context, params }) => {
    const { id, state, result } = await confirmImport(
      context,
      addressOf(params),
      readId(params.id),
    );
    const message =
      state === "done"
        ? `Imported ${plural(result?.imported ?? 0, "signature")}.`
        : "The import has started.";
    return redirectWithNotice(`${adminPath(params)}/import/${id}`, message);
  }),
  discard: submit(v.object({}), async (_, { context, params }) => {
    await discardImport(context, addressOf(params), readId(params.id));
    return redirectWithNotice(`${adminPath(params)}/import`, "The file was discarded.", "info");
  }),
});

export default function ImportPreview(): ReactElement {
  const { state, fileName, reading, options, hasFile, progress, problem, result, admin } =
    useLoaderData<typeof loader>();
  const isPreview = state === "previewed";
  const running = isRunning({ state });
  // Another tool's export has known columns; a spreadsheet's deserve a look.
  const isGuessed = reading.format === "spreadsheet" || reading.format === "headerless";
  const discard = <ActionButton intent="discard">Discard the file</ActionButton>;
  return (
    <Page>
      <PageHeader
        title={titles[state]}
        lead={isPreview && "Nothing is recorded until you confirm."}
        breadcrumbs={[{ label: "Import", to: `${admin}/import` }]}
        meta={
          <span className="wrap-anywhere">
            {[fileName, reading.format && FILE_FORMATS[reading.format]].filter(Boolean).join(" · ")}
          </span>
        }
      />
      {state === "failed" && (
        <Notice tone="error" title="No signature was imported">
          <p>{problem}</p>
        </Notice>
      )}
      {running && (
        <Card>
          <AutoRefresh />
          {state === "resolving" ? (
            <Progress
              label="Logins looked up on GitHub"
              value={progress.resolved}
              max={progress.total}
            />
          ) : (
            <p role="status">The signatures are being written, and will all appear at once.</p>
          )}
          {problem && (
            <Notice tone="warning" title="Waiting">
              <p>{problem} The import will carry on by itself.</p>
            </Notice>
          )}
          <p className="text-muted">You can leave this page and come back.</p>
          {state === "resolving" && <Actions>{discard}</Actions>}
        </Card>
      )}
      {isPreview && reading.question && <QuestionForm question={reading.question} />}
      {isPreview && reading.fault && (
        <Notice tone="error" title="Say what the columns hold">
          <p>{reading.fault}</p>
        </Notice>
      )}
      {result && isPreview && <ImportSummary result={result} isDone={false} />}
      {result && state === "done" && (
        <Outcome of={state}>
          <ImportSummary result={result} isDone />
        </Outcome>
      )}
      {isPreview && hasFile && !reading.question && (
        <Disclosure
          key={String(!!reading.fault)}
          summary="How the columns are read"
          open={!!reading.fault || (isGuessed && reading.columns.length <= 8)}
        >
          <ReadingForm reading={reading} options={options} />
        </Disclosure>
      )}
      {isPreview && (
        <Actions>
          {result && result.imported > 0 && (
            <ActionButton intent="confirm" variant="primary">
              Import {plural(result.imported, "signature")}
            </ActionButton>
          )}
          {discard}
          {result?.imported === 0 && (
            <p className="text-muted">This file has nothing new to import.</p>
          )}
        </Actions>
      )}
      {state === "done" && (
        <Actions>
          <ButtonLink to={`${admin}/signatures`} variant="primary">
            See the signatures
          </ButtonLink>
        </Actions>
      )}
      {result && (isPreview || state === "done") && <ImportRows result={result} />}
    </Page>
  );
}
