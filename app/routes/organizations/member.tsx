import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { changeRole } from "~/access/members/change.server";
import { listMembers } from "~/access/members/list.server";
import { pauseExplanations, RoleChoice } from "~/access/members/people-table";
import { assertRole, requireOrganization } from "~/access/organizations.server";
import { neededToGive, roleChangeSchema } from "~/access/roles";
import { organizationPath } from "~/organizations/paths";
import { Refusal } from "~/platform/refusal";
import { page, readId, redirectWithNotice, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Change a role", args.params.owner);

export const loader = page(async ({ context, params: { owner = "", id } }) => {
  const organization = await requireOrganization(context, owner, "admin");
  const { members } = await listMembers(context, owner);
  const member = members.find((one) => one.id === readId(id) && !one.isYou);
  if (!member) {
    throw new Refusal("not_found", "There is no such member whose role you can change.");
  }
  assertRole(organization, neededToGive(member.role));
  const { label, role, pause } = member;
  const back = `${organizationPath(organization.login)}/members`;
  return { label, role, pause, back, myRole: organization.role };
});

export const action = submit(
  roleChangeSchema,
  async (input, { context, params: { owner = "", id } }) => {
    const { label, role } = await changeRole(context, owner, readId(id), input);
    const members = `${organizationPath(owner)}/members`;
    return redirectWithNotice(members, `${label} now has the ${role} role.`);
  },
);

export default function ChangeRole(): ReactElement {
  const { label, role, pause, back, myRole } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title={`Change the role of ${label}`}
        lead={`They have the ${role} role. A change applies at once, and revokes the invitations that they could no longer send.`}
        breadcrumbs={[{ label: "Members", to: back }]}
      />
      {pause && (
        <Notice tone="warning" title="This role is paused">
          <p>
            {pauseExplanations[pause]} Confirm it only if you know that they should have access.
          </p>
        </Notice>
      )}
      <Form id="role" defaultValue={{ role }}>
        <RoleChoice myRole={myRole} />
        <Actions>
          <SubmitButton>Confirm the role</SubmitButton>
          <ButtonLink to={back}>Cancel</ButtonLink>
        </Actions>
      </Form>
    </Page>
  );
}
