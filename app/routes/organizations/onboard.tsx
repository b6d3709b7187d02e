import type { MetaFunction } from "@remix-run/node";
import { useActionData, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { createAgreement } from "~/lifecycle/create-agreement.server";
import { organizationPath } from "~/organizations/paths";
import { statusTargetSchema } from "~/organizations/schemas";
import { OnboardStep, onboardSteps } from "~/organizations/wizards/onboard-steps";
import {
  checkRepositories,
  firstAnswers,
  onboardAnswersSchema,
  planAgreement,
  showOnboardStep,
  surveyGround,
} from "~/organizations/wizards/onboard.server";
import { readAnswers, runWizard } from "~/organizations/wizards/run-wizard.server";
import { WizardForm } from "~/organizations/wizards/wizard-form";
import { page, readQuery, redirectWithNotice } from "~/platform/web.server";
import { ButtonLink } from "~/ui/button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { EmptyState } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Set up", args.params.owner);

export const loader = page(async ({ context, request, params: { owner = "" } }) => {
  const ground = await surveyGround(context, owner);
  const { repository } = readQuery(request, statusTargetSchema);
  return showOnboardStep(ground, firstAnswers(ground, repository), 0);
});

export const action = page(async ({ context, request, params: { owner = "" } }) => {
  const ground = await surveyGround(context, owner);
  const answers = await readAnswers(request, onboardAnswersSchema);
  return runWizard(request, {
    checks: [() => checkRepositories(ground, answers), () => planAgreement(ground, answers)],
    show: async (step) => ({ screen: showOnboardStep(ground, answers, step) }),
    async confirm() {
      const { title } = await createAgreement(context, planAgreement(ground, answers));
      throw await redirectWithNotice(
        organizationPath(owner),
        `Published the agreement for ${title}.`,
      );
    },
  });
});

export default function Onboard(): ReactElement {
  const first = useLoaderData<typeof loader>();
  const screen = useActionData<typeof action>()?.screen ?? first;
  const home = organizationPath(screen.login);
  const isAllSetUp = first.step === 0 && !first.offersAll && first.choices.options.length === 0;
  return (
    <Page>
      <PageHeader
        title="Set up an agreement"
        lead="Nothing changes until you confirm the review."
      />
      {isAllSetUp ? (
        <EmptyState
          title="Every repository is set up"
          icon="shield"
          action={<ButtonLink to={`${home}/repositories`}>See the repositories</ButtonLink>}
        >
          Each one that you manage has an agreement of its own, or is in a group.
        </EmptyState>
      ) : (
        <WizardForm
          steps={onboardSteps}
          step={screen.step}
          answers={screen.answers}
          confirmLabel="Confirm and publish"
          cancelTo={home}
        >
          <OnboardStep screen={screen} />
        </WizardForm>
      )}
    </Page>
  );
}
