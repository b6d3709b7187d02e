import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { AgreementCards, AgreementList } from "~/organizations/dashboard/agreement-overview";
import { listAgreementSummaries } from "~/organizations/dashboard/agreements.server";
import {
  canManage,
  readLayout,
  rememberLayout,
  requireView,
} from "~/organizations/dashboard/view.server";
import { organizationPath, wizardPath } from "~/organizations/paths";
import { agreementQuerySchema } from "~/organizations/schemas";
import {
  HealthBadge,
  LayerList,
  NextStepButton,
  StatusAge,
  StatusProblem,
} from "~/organizations/status/indicators";
import { nextStep } from "~/organizations/status/next-step";
import { statusOf } from "~/organizations/status/read.server";
import { refreshStatus } from "~/organizations/status/request.server";
import { byIntent, page, readQuery, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { SearchForm } from "~/ui/search-form";
import { Card, Section } from "~/ui/section";
import { EmptyState, Pagination } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

/** Fewer agreements than this are taken in at a glance. */
const SEARCH_FROM = 7;

export const meta: MetaFunction = (args) => pageTitle(args, args.params.owner);

export const loader = page(async ({ context, request, params: { owner = "" } }) => {
  const view = await requireView(context, owner);
  const query = readQuery(request, agreementQuerySchema);
  const { facts, coverage, firstFailing, ...status } = await statusOf(context, view);
  return {
    login: facts.login,
    status,
    next: nextStep(facts.login, view, firstFailing),
    role: view.role,
    canManage: canManage(view),
    agreements: await listAgreementSummaries(context, owner, query),
    isFiltered: Object.values(query).some(Boolean),
    layout: await readLayout(request),
  };
});

function here(request: Request, owner: string): string {
  const { searchParams } = new URL(request.url);
  searchParams.delete("index");
  return organizationPath(owner) + (searchParams.size > 0 ? `?${searchParams}` : "");
}

export const action = byIntent({
  refresh: submit(v.object({}), async (_, { context, request, params: { owner = "" } }) => {
    await refreshStatus(context, owner);
    return redirect(here(request, owner), 303);
  }),
  layout: submit(
    v.object({ layout: v.picklist(["cards", "list"]) }),
    async ({ layout }, { context, request, params: { owner = "" } }) => {
      await requireView(context, owner);
      const headers = { "Set-Cookie": await rememberLayout(layout) };
      return redirect(here(request, owner), { status: 303, headers });
    },
  ),
});

export default function Overview(): ReactElement {
  const { login, status, next, role, canManage, agreements, isFiltered, layout } =
    useLoaderData<typeof loader>();
  const { items } = agreements;
  const other = layout === "cards" ? "list" : "cards";
  const Agreements = layout === "cards" ? AgreementCards : AgreementList;
  return (
    <Page>
      <PageHeader
        title={login}
        meta={
          <>
            <HealthBadge health={status.health} />
            {role ? `Your role: ${role}` : "You see only the repositories that you administer."}
          </>
        }
      />
      <StatusProblem {...status} />
      <Card title="Status" actions={<StatusAge {...status} />}>
        <LayerList layers={status.layers} />
        {next && (
          <Actions>
            <NextStepButton next={next} variant="primary" />
          </Actions>
        )}
      </Card>
      <Section
        title="Agreements"
        actions={
          items.length > 0 && (
            <>
              <ActionButton intent="layout" hidden={{ layout: other }} size="small">
                {other === "list" ? "Show as a list" : "Show as cards"}
              </ActionButton>
              {canManage && (
                <>
                  <ButtonLink to={wizardPath(login, "onboard")} size="small" icon="plus">
                    Add
                  </ButtonLink>
                  <ButtonLink to={`${organizationPath(login)}/remove`} size="small">
                    Remove…
                  </ButtonLink>
                </>
              )}
            </>
          )
        }
      >
        {(isFiltered || items.length >= SEARCH_FROM) && <SearchForm label="Search agreements" />}
        {items.length > 0 ? (
          <Agreements agreements={items} />
        ) : isFiltered ? (
          <EmptyState title="No agreement matches" icon="search">
            Try a shorter part of its name.
          </EmptyState>
        ) : (
          <EmptyState
            title={role ? "No agreement yet" : "Your repositories have no agreement of their own"}
            action={
              canManage && <ButtonLink to={wizardPath(login, "onboard")}>Set one up</ButtonLink>
            }
          >
            Once one is published, its signers and pull requests are counted here.
          </EmptyState>
        )}
        <Pagination previous={agreements.previous} next={agreements.next} />
      </Section>
    </Page>
  );
}
