import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { organizationPath } from "~/organizations/paths";
import { statusTargetSchema } from "~/organizations/schemas";
import { StatusAge, StatusProblem } from "~/organizations/status/indicators";
import { refreshStatus } from "~/organizations/status/request.server";
import { LayerStep, RepairReview, repairSteps } from "~/organizations/wizards/repair-steps";
import { diagnose, repair } from "~/organizations/wizards/repair.server";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Steps } from "~/ui/steps";

export { clientAction } from "~/ui/forms/keep-answers";

const REVIEW = repairSteps.length - 1;

const querySchema = v.object({
  ...statusTargetSchema.entries,
  step: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(REVIEW))),
});

export const meta: MetaFunction = (args) => pageTitle(args, "Repair", args.params.owner);

export const loader = page(async ({ context, request, params: { owner = "" } }) => {
  const { step, ...target } = readQuery(request, querySchema);
  const diagnosis = await diagnose(context, owner, target);
  const firstFailing = diagnosis.layers.findIndex(({ state }) => state === "failing");
  return { diagnosis, step: step ?? (firstFailing < 0 ? REVIEW : firstFailing) };
});

export const action = byIntent({
  refresh: submit(v.object({}), async (_, { context, request, params: { owner = "" } }) => {
    await refreshStatus(context, owner);
    return redirect(`${organizationPath(owner)}/repair${new URL(request.url).search}`, 303);
  }),
  confirm: submit(statusTargetSchema, async (target, { context, params: { owner = "" } }) => {
    await repair(context, owner, target);
    return redirectWithNotice(
      organizationPath(owner),
      "Catching up with GitHub. It takes a moment.",
    );
  }),
});

export default function Repair(): ReactElement {
  const { diagnosis, step } = useLoaderData<typeof loader>();
  const { login, subject, repositoryId, layers, freshness, canManage } = diagnosis;
  const layer = layers[step];
  const at = (other: number): string =>
    `?${repositoryId ? `repository=${repositoryId}&` : ""}step=${other}`;
  return (
    <Page>
      <PageHeader
        title={`Repair ${subject}`}
        lead="Each step depends on those before it. After a change on GitHub, press Refresh."
        actions={<StatusAge {...freshness} />}
      />
      <Steps steps={repairSteps} current={step} />
      <StatusProblem {...freshness} />
      {layer ? <LayerStep layer={layer} diagnosis={diagnosis} /> : <RepairReview {...diagnosis} />}
      <Actions>
        {layer && (
          <ButtonLink to={at(step + 1)} variant={layer.fix ? "secondary" : "primary"}>
            Next
          </ButtonLink>
        )}
        {!layer && canManage && (
          <ActionButton intent="confirm" hidden={{ repository: repositoryId }} variant="primary">
            Confirm
          </ActionButton>
        )}
        {step > 0 && <ButtonLink to={at(step - 1)}>Back</ButtonLink>}
        <ButtonLink to={organizationPath(login)} variant="quiet">
          Cancel
        </ButtonLink>
      </Actions>
    </Page>
  );
}
