import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireRecords } from "~/agreements/access.server";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { Blockers } from "~/checks/blockers";
import { overridePullRequest } from "~/checks/oversight/override.server";
import { getPullRequest, recheckPullRequest } from "~/checks/oversight/pull-requests.server";
import { overrideSchema, type PullRequestAddress } from "~/checks/oversight/schemas";
import { VerdictBadge } from "~/checks/oversight/verdict-badge";
import {
  byIntent,
  page,
  readId,
  redirectWithNotice,
  submit,
  type RouteArgs,
} from "~/platform/web.server";
import { ButtonLink } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Section } from "~/ui/section";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) =>
  adminTitle(args, `${args.params.repository}#${args.params.number}`);

function which({ params }: RouteArgs): PullRequestAddress {
  return { repository: params.repository ?? "", number: readId(params.number) };
}

export const loader = page(async (args) => {
  const address = addressOf(args.params);
  const { canManage } = await requireRecords(args.context, address);
  const pullRequest = await getPullRequest(args.context, address, which(args));
  return { canManage, pullRequest, listPath: `${agreementPath(address)}/admin/pull-requests` };
});

export const action = byIntent({
  recheck: submit(v.object({}), async (_, args) => {
    await recheckPullRequest(args.context, addressOf(args.params), which(args));
    return redirectWithNotice(
      new URL(args.request.url).pathname,
      "The commits are being read again.",
    );
  }),
  override: submit(overrideSchema, async (input, args) => {
    await overridePullRequest(args.context, addressOf(args.params), which(args), input);
    return redirectWithNotice(
      new URL(args.request.url).pathname,
      "Overridden. The check turns green in a moment.",
    );
  }),
});

export default function PullRequest(): ReactElement {
  const { canManage, pullRequest, listPath } = useLoaderData<typeof loader>();
  const { repository, number, title, headSha, override, status, verdictSince } = pullRequest;
  const { reading, passes, problem, overrideFallsShort } = pullRequest;
  const commit = headSha.slice(0, 7);
  const isBlocked = status.verdict === "failure";
  const unread = problem ? ", even those that could not be read" : "";
  return (
    <Page>
      <PageHeader
        title={title}
        breadcrumbs={[{ label: "Pull requests", to: listPath }]}
        meta={
          <>
            <VerdictBadge verdict={isBlocked ? "failure" : "success"} override={override} />
            <span>
              {repository}#{number} at {commit}
            </span>
            <span>
              Last changed <Time value={verdictSince} format="age" />
            </span>
          </>
        }
        actions={
          <>
            <ButtonLink to={status.url}>Open on GitHub</ButtonLink>
            {canManage && <ActionButton intent="recheck">Re-check</ActionButton>}
          </>
        }
      />
      {override && (
        <Notice tone="warning" title={`${override.grantedBy} overrode the check for ${commit}`}>
          <p>{override.reason}</p>
          {overrideFallsShort && (
            <p>
              That does not cover everything here. An override applies only to the opener and the
              commits that the pull request had at the time. What is still missing is listed below.
            </p>
          )}
        </Notice>
      )}
      {!override && !isBlocked && (
        <Notice tone="success">Everyone in this pull request is covered.</Notice>
      )}
      <Blockers status={status} />
      {canManage && !passes && (
        <Section
          title="Override the check"
          lead={`This passes the opener and the commits that the pull request holds now${unread}. It cannot be undone. Commits that join later, by a push or a change of base, are checked as usual.`}
        >
          <Form
            id="override"
            intent="override"
            schema={overrideSchema}
            hidden={{ headSha, reading }}
          >
            <TextField
              name="reason"
              label="Reason"
              hint="Shown with your name on the check, and kept in the audit log."
            />
            <SubmitButton variant="danger">Override for {commit}</SubmitButton>
          </Form>
        </Section>
      )}
    </Page>
  );
}
