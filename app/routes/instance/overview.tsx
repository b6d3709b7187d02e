import type { MetaFunction } from "@remix-run/node";
import { Link, useActionData, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { allowAction } from "~/instance/allow-action.server";
import { getDiagnosis } from "~/instance/diagnosis/diagnose.server";
import { FindingList } from "~/instance/diagnosis/finding-list";
import { InstallationTable } from "~/instance/installation-table";
import { listInstallations } from "~/instance/installations.server";
import { ProbeForm } from "~/instance/probe/probe-form";
import { probeAsAdmin } from "~/instance/probe/probe.server";
import { QueueStats } from "~/instance/queue-stats";
import { getQueueStatus } from "~/instance/queue.server";
import { probeSchema } from "~/instance/schemas";
import { byIntent, page, submit } from "~/platform/web.server";
import { Badge } from "~/ui/badge";
import { ButtonLink } from "~/ui/button";
import { plural } from "~/ui/format";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { EmptyState } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Health", "Admin");

export const loader = page(async ({ context }) => {
  const [diagnosis, queue, installations] = await Promise.all([
    getDiagnosis(context),
    getQueueStatus(context),
    listInstallations(context, { limit: 5 }),
  ]);
  return { ...diagnosis, queue, installations: installations.items };
});

export const action = byIntent({
  allow: allowAction("/admin"),
  probe: submit(probeSchema, async (input, { context }) => ({
    probed: await probeAsAdmin(context, input),
  })),
});

export default function Health(): ReactElement {
  const { app, findings, queue, installations } = useLoaderData<typeof loader>();
  const answer = useActionData<typeof action>();
  const faults = findings.filter(({ status }) => status === "fault").length;
  const warnings = findings.filter(({ status }) => status === "warning").length;
  return (
    <Page>
      <PageHeader
        title="Health"
        meta={
          <>
            <Badge tone={faults > 0 ? "error" : "success"}>
              {faults > 0 ? plural(faults, "fault") : "No faults"}
            </Badge>
            {warnings > 0 && <Badge tone="warning">{plural(warnings, "warning")}</Badge>}
            {app && (
              <span>
                GitHub App: <a href={app.settingsUrl}>{app.name}</a>
                {app.owner && `, owned by ${app.owner}`}
              </span>
            )}
          </>
        }
        actions={
          <ButtonLink to="/admin" reloadDocument icon="refresh">
            Check again
          </ButtonLink>
        }
      />
      <FindingList findings={findings} />
      <Section title="Test a pull request">
        <ProbeForm findings={answer && "probed" in answer ? answer.probed : null} />
      </Section>
      <Section title="Queue" actions={<Link to="/admin/jobs">Failed jobs</Link>}>
        <QueueStats queue={queue} />
      </Section>
      <Section
        title="Newest installations"
        actions={<Link to="/admin/installations">All installations</Link>}
      >
        <InstallationTable
          installations={installations}
          empty={
            <EmptyState
              icon="repository"
              title="The App is not installed anywhere"
              action={app && <ButtonLink to={app.installUrl}>Install on GitHub</ButtonLink>}
            />
          }
        />
      </Section>
    </Page>
  );
}
