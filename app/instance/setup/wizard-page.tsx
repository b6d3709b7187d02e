import type { ReactElement, ReactNode } from "react";
import { permissionLabels, requiredPermissions, type PermissionName } from "~/github/manifest";
import { DescriptionList } from "~/ui/description-list";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Steps } from "~/ui/steps";

const purposes: Record<PermissionName, string> = {
  checks: "publish the CLA check",
  contents: "see the commits of a pull request",
  emails: "learn the verified addresses of those who sign in",
  issues: "receive “/cla recheck” comments",
  members: "learn who an organisation's owners and members are, and who is in its teams",
  merge_queues: "check what waits in a merge queue",
  metadata: "list repositories and their admins",
  pull_requests: "comment on a blocked pull request",
};

export function PermissionList(): ReactElement {
  const names = Object.keys(requiredPermissions) as PermissionName[];
  return (
    <DescriptionList
      items={names.map((name) => [
        permissionLabels[name],
        `${requiredPermissions[name] === "write" ? "Read and write" : "Read"}, to ${purposes[name]}`,
      ])}
    />
  );
}

const steps = ["GitHub App", "Admin", "Installation", "Agreement"] as const;

export type Warning = { summary: string; remedy?: string };

interface WizardPageProps {
  step: (typeof steps)[number];
  title: string;
  lead: ReactNode;
  warnings?: Warning[];
  children: ReactNode;
}

export function WizardPage({
  step,
  title,
  lead,
  warnings = [],
  children,
}: WizardPageProps): ReactElement {
  return (
    <Page width="narrow">
      <Steps steps={steps} current={steps.indexOf(step)} />
      <PageHeader title={title} lead={lead} />
      {warnings.map(({ summary, remedy }) => (
        <Notice key={summary} tone="warning">
          <p className="wrap-anywhere">{summary}</p>
          {remedy && <p className="font-medium wrap-anywhere">{remedy}</p>}
        </Notice>
      ))}
      {children}
    </Page>
  );
}
