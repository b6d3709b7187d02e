import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, scopeLabels } from "~/agreements/agreement";
import { DropRequiredCheck } from "~/lifecycle/deleted-notices";
import { organizationPath } from "~/organizations/paths";
import { NextSteps } from "~/overview/next-steps";
import { readOverview } from "~/overview/overview.server";
import { GovernedRepositories, Moves, OpenPullRequests, Texts } from "~/overview/sections";
import { page, readQuery } from "~/platform/web.server";
import { Badge } from "~/ui/badge";
import { ButtonLink } from "~/ui/button";
import { CopyField } from "~/ui/copyable";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Section } from "~/ui/section";
import { Time } from "~/ui/time";

/** `signingUrl` is the agreement's whole address, which the badge links to. */
function BadgeMarkdown({ signingUrl }: { signingUrl: string }): ReactElement {
  const { origin, pathname } = new URL(signingUrl);
  const path = pathname.replace("/agreements/", "/api/badge/");
  return (
    <Section
      title="Badge"
      lead="It shows how many have signed, up to five minutes late, and links to the signing page."
    >
      <p>
        <img src={path} alt="The badge as visitors see it" height={20} />
      </p>
      <CopyField
        label="Markdown for your README"
        hint="The badge of a private repository reads “not found”, so that it reveals nothing."
        value={`[![CLA](${origin}${path})](${signingUrl})`}
      />
    </Section>
  );
}

const query = v.object({ contributing: v.optional(v.string()) });

export const meta: MetaFunction = (args) => adminTitle(args, "Overview");

export const loader = page(({ context, params, request }) =>
  readOverview(context, addressOf(params), readQuery(request, query)),
);

export default function AgreementOverview(): ReactElement {
  const overview = useLoaderData<typeof loader>();
  const { path, url, scope, createdAt, isDeleted, canManage, offeredTo, repositories } = overview;
  return (
    <Page>
      <PageHeader
        title="Overview"
        meta={
          <>
            <Badge>{scopeLabels[scope]}</Badge>
            <span>
              Published <Time value={createdAt} /> in{" "}
              <Link to={organizationPath(overview.owner)}>{overview.owner}</Link>
            </span>
          </>
        }
        actions={!isDeleted && <ButtonLink to={path}>View the signing page</ButtonLink>}
      />
      {offeredTo && (
        <Notice title={`This agreement is on offer to ${offeredTo}`}>
          {canManage && (
            <p>
              You can cancel the offer in <Link to={`${path}/admin/settings`}>the settings</Link>.
            </p>
          )}
        </Notice>
      )}
      <Moves moves={overview.moves} />
      {isDeleted ? <DropRequiredCheck /> : <CopyField label="Signing link" value={url} />}
      <Texts overview={overview} />
      {!isDeleted && <OpenPullRequests overview={overview} />}
      {!isDeleted && <GovernedRepositories overview={overview} />}
      {canManage && repositories.total > 0 && <NextSteps overview={overview} />}
      {!isDeleted && <BadgeMarkdown signingUrl={url} />}
    </Page>
  );
}
