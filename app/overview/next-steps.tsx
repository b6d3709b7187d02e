import { Form, Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { organizationPath } from "~/organizations/paths";
import { Badge } from "~/ui/badge";
import { Actions, Button, ButtonLink } from "~/ui/button";
import { CodeBlock } from "~/ui/copyable";
import { Disclosure } from "~/ui/disclosure";
import { HiddenValues } from "~/ui/forms/submit-button";
import { FilterSelect } from "~/ui/search-form";
import { Card, Section } from "~/ui/section";
import type { ContributingAdvice, Overview } from "./overview.server";

/** The steps fold away once the agreement is in use and its check is required. */
export function NextSteps({ overview }: { overview: Overview }): ReactElement {
  const isDone = overview.isEnforced && !overview.isNew;
  return isDone ? (
    <Section title="Set-up" lead="The CLA check is required, so merging waits for it.">
      <Disclosure summary="Show the steps" open={overview.contributing !== null}>
        <StepCards overview={overview} />
      </Disclosure>
    </Section>
  ) : (
    <Section title="Next steps">
      <StepCards overview={overview} />
    </Section>
  );
}

function StepCards({ overview }: { overview: Overview }): ReactElement {
  const { path, owner, githubUrl, contributing, repositories, isEnforced } = overview;
  const { names } = repositories;
  const rules = names.length === 1 ? `${githubUrl}/${owner}/${names[0]}/settings/rules` : undefined;
  return (
    <>
      <Card title="1. Import signatures and exempt your team" headingLevel={3}>
        <p>
          <Link to={`${path}/admin/import`}>Import the signatures that you already have</Link>, and{" "}
          <Link to={`${path}/admin/exclusions`}>exclude your own team</Link>.
        </p>
      </Card>
      <Card
        title="2. Require the check"
        headingLevel={3}
        actions={isEnforced && <Badge tone="success">Done</Badge>}
      >
        <p>
          A red check stops a merge only if it is required. On GitHub, under{" "}
          {rules ? <a href={rules}>Settings → Rules</a> : "each repository's Settings → Rules"}, add{" "}
          <strong>CLA</strong> to the required status checks.{" "}
          <Link to={`${organizationPath(owner)}/repositories`}>
            See which repositories require it
          </Link>
          .
        </p>
      </Card>
      <Card title="3. Tell contributors" headingLevel={3}>
        {contributing ? (
          <Advice advice={contributing} />
        ) : (
          <p>Tell contributors about the agreement in CONTRIBUTING.md.</p>
        )}
        {(names.length > 1 || !contributing) && (
          <Form preventScrollReset className="flex flex-wrap items-end gap-3">
            {names.length > 1 ? (
              <FilterSelect
                name="contributing"
                label="Repository"
                options={names.map((name) => ({ value: name, label: name }))}
              />
            ) : (
              <HiddenValues values={{ contributing: names[0] }} />
            )}
            <Button type="submit" icon="search">
              Find CONTRIBUTING.md
            </Button>
          </Form>
        )}
      </Card>
    </>
  );
}

function Advice({ advice }: { advice: ContributingAdvice }): ReactElement {
  const { repository, paragraph } = advice;
  return (
    <>
      <p className="wrap-anywhere">
        {advice.state === "missing" &&
          `${repository} has no CONTRIBUTING.md. GitHub's editor opens with this paragraph filled in.`}
        {advice.state === "unknown" &&
          `Add this paragraph to CONTRIBUTING.md in ${repository}. The file could not be looked up: ${advice.reason}`}
        {advice.state === "found" &&
          (advice.isAccountDefault
            ? `${repository} uses its account's default guidelines, ${advice.file}, which other repositories may share. Add this paragraph there, or give the repository its own CONTRIBUTING.md.`
            : `${repository} has ${advice.file}. Copy this paragraph into it.`)}
      </p>
      <CodeBlock label="Paragraph for CONTRIBUTING.md" code={paragraph} />
      {advice.state !== "unknown" && (
        <Actions>
          <ButtonLink to={advice.editorUrl} icon="external" reloadDocument>
            {advice.state === "found" ? "Edit the file on GitHub" : "Create the file on GitHub"}
          </ButtonLink>
        </Actions>
      )}
    </>
  );
}
