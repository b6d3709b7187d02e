import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { QueueStats } from "~/instance/queue-stats";
import {
  discardJob,
  getQueueStatus,
  listFailedJobs,
  retryJobs,
  type FailedJob,
} from "~/instance/queue.server";
import { idSchema, pageQuerySchema } from "~/instance/schemas";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Badge } from "~/ui/badge";
import { CodeBlock } from "~/ui/copyable";
import { plural } from "~/ui/format";
import { ActionButton } from "~/ui/forms/action-button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { EmptyState, Pagination } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const PATH = "/admin/jobs";

export const meta: MetaFunction = (args) => pageTitle(args, "Jobs", "Admin");

export const loader = page(async ({ context, request }) => ({
  queue: await getQueueStatus(context),
  failed: await listFailedJobs(context, readQuery(request, pageQuerySchema)),
}));

export const action = byIntent({
  retry: submit(idSchema, async (input, { context }) => {
    await retryJobs(context, input);
    return redirectWithNotice(PATH, "The job is queued again.");
  }),
  "retry-all": submit(v.object({}), async (_, { context }) => {
    const count = await retryJobs(context, "all");
    return redirectWithNotice(PATH, `${plural(count, "job is", "jobs are")} queued again.`);
  }),
  discard: submit(idSchema, async (input, { context }) => {
    await discardJob(context, input);
    return redirectWithNotice(PATH, "The job is discarded.");
  }),
});

export default function Jobs(): ReactElement {
  const { queue, failed } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader title="Jobs" lead="Checks, webhooks and mail all go through this queue." />
      <QueueStats queue={queue} />
      <Section
        title="Failed jobs"
        lead="Each is tried again by itself, at growing intervals. A job that was replaced by a newer one is not listed."
        actions={
          failed.items.length > 1 && (
            <ActionButton intent="retry-all" icon="refresh">
              Retry all
            </ActionButton>
          )
        }
      >
        {failed.items.length === 0 && <EmptyState icon="check" title="No job has failed" />}
        {failed.items.map((job) => (
          <FailedJobCard key={job.id} job={job} />
        ))}
        <Pagination previous={failed.previous} next={failed.next} />
      </Section>
    </Page>
  );
}

function FailedJobCard({ job }: { job: FailedJob }): ReactElement {
  const { id, task, attempts, maxAttempts, error, failedAt, retriesAt } = job;
  return (
    <Card
      title={`${task} (job ${id})`}
      headingLevel={3}
      actions={
        <>
          <ActionButton intent="retry" hidden={{ id }} size="small" aria-label={`Retry job ${id}`}>
            Retry
          </ActionButton>
          <ConfirmButton
            intent="discard"
            hidden={{ id }}
            size="small"
            aria-label={`Discard job ${id}`}
            question={`Discard job ${id}?`}
            consequence="A check is written later all the same, by the next sweep. Other work, such as a mail, is lost."
            confirmLabel="Discard job"
          >
            Discard
          </ConfirmButton>
        </>
      }
    >
      <p className="text-muted text-sm">
        Attempt {attempts} of {maxAttempts} failed <Time value={failedAt} format="age" />.{" "}
        {retriesAt ? (
          <>
            The next is due at <Time value={retriesAt} format="date-time" />.
          </>
        ) : (
          <Badge tone="error">Given up</Badge>
        )}
      </p>
      <CodeBlock code={error} />
    </Card>
  );
}
