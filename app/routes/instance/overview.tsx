import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { allowAction } from "~/instance/allow-action.server";
import { getDiagnosis } from "~/instance/diagnosis/diagnose.server";
import { FindingList } from "~/instance/diagnosis/finding-list";
import { InstallationTable } from "~/instance/installation-table";
import { listInstallations } from "~/instance/installations.server";
import { QueueStats } from "~/instance/queue-stats";
import { getQueueStatus } from "~/instance/queue.server";
import { byIntent, page } from "~/platform/web.server";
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

export const action = byIntent({ allow: allowAction("/admin") });

export default function Health(): ReactElement {
  const { app, findings, queue, installations } = useLoaderData<typeof loader>();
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
