import type { MetaFunction } from "@remix-run/node";
import { Link, useActionData, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { organizationPath } from "~/organizations/paths";
import { ChoreList, RemoveStep, removeSteps } from "~/organizations/wizards/remove-steps";
import {
  checkChoice,
  listRemovable,
  removeAgreements,
  removeAnswersSchema,
  showRemoveStep,
  type Removed,
} from "~/organizations/wizards/remove.server";
import { readAnswers, runWizard } from "~/organizations/wizards/run-wizard.server";
import { WizardForm } from "~/organizations/wizards/wizard-form";
import { recordId } from "~/platform/schemas";
import { page, readQuery } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { plural } from "~/ui/format";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { EmptyState } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Remove", args.params.owner);

export const loader = page(async ({ context, request, params: { owner = "" } }) => {
  const removable = await listRemovable(context, owner);
  const { agreement } = readQuery(request, v.object({ agreement: v.optional(recordId) }));
  const chosen = agreement ? [String(agreement)] : [];
  const screen = await showRemoveStep(context, removable, { chosen }, 0);
  return { screen, hasAny: removable.agreements.length > 0 };
});

export const action = page(async ({ context, request, params: { owner = "" } }) => {
  const removable = await listRemovable(context, owner);
  const answers = await readAnswers(request, removeAnswersSchema);
  const checkAgreements = (): unknown => checkChoice(removable, answers);
  return runWizard(request, {
    // The export is an offer, so its step asks nothing more.
    checks: [checkAgreements, checkAgreements],
    show: async (step) => ({ screen: await showRemoveStep(context, removable, answers, step) }),
    confirm: async () => ({ done: await removeAgreements(context, removable, answers) }),
  });
});

function Done({ login, removed, chores }: Removed): ReactElement {
  return (
    <Page>
      <PageHeader title={`Removed ${plural(removed.length, "agreement")}`} />
      <Notice tone="success" title="The records are kept">
        <ul>
          {removed.map(({ title, path }) => (
            <li key={path}>
              <Link to={path}>{title}</Link>
            </li>
          ))}
        </ul>
      </Notice>
      <ChoreList {...chores} />
      <Actions>
        <ButtonLink to={organizationPath(login)} variant="primary">
          Back to {login}
        </ButtonLink>
      </Actions>
    </Page>
  );
}

export default function Remove(): ReactElement {
  const first = useLoaderData<typeof loader>();
  const result = useActionData<typeof action>();
  if (result && "done" in result) return <Done {...result.done} />;
  const { screen } = result ?? first;
  const home = organizationPath(screen.login);
  return (
    <Page>
      <PageHeader title="Remove agreements" lead="Nothing changes until you confirm the review." />
      {first.hasAny ? (
        <WizardForm
          steps={removeSteps}
          step={screen.step}
          answers={screen.answers}
          confirmLabel="Confirm and remove"
          destroys
          cancelTo={home}
        >
          <RemoveStep screen={screen} />
        </WizardForm>
      ) : (
        <EmptyState
          title="There is no agreement to remove"
          action={<ButtonLink to={home}>Back to {screen.login}</ButtonLink>}
        />
      )}
    </Page>
  );
}
