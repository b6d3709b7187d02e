import type { MetaFunction } from "@remix-run/node";
import { useActionData, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import {
  invite,
  listInvitations,
  revokeInvitation,
  type PendingInvitation,
} from "~/access/invitations/invite.server";
import { removeMember } from "~/access/members/change.server";
import { listMembers } from "~/access/members/list.server";
import { PeopleTable, RoleChoice } from "~/access/members/people-table";
import { requireOrganization } from "~/access/organizations.server";
import { isAtLeast, neededToGive, newInvitationSchema, roleNames, type Role } from "~/access/roles";
import { organizationPath } from "~/organizations/paths";
import { ensureFreshStatus } from "~/organizations/status/request.server";
import { recordId } from "~/platform/schemas";
import { byIntent, page, redirectWithNotice, submit } from "~/platform/web.server";
import { Badge } from "~/ui/badge";
import { CopyField } from "~/ui/copyable";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";

function InvitationsTable({
  invitations,
  myRole,
}: {
  invitations: PendingInvitation[];
  myRole: Role;
}): ReactElement {
  return (
    <Table
      caption="Pending invitations"
      rows={invitations}
      rowKey={({ id }) => id}
      columns={[
        { header: "Address", cell: ({ email }) => email },
        { header: "Role", cell: ({ role }) => roleNames[role] },
        { header: "Invited by", cell: ({ invitedBy }) => invitedBy },
        {
          header: "Valid until",
          cell: ({ expiresAt }) =>
            expiresAt > new Date() ? (
              <Time value={expiresAt} />
            ) : (
              <Badge tone="warning">Expired</Badge>
            ),
        },
        {
          header: "Actions",
          align: "end",
          hideHeader: true,
          cell: ({ id, email, role }) =>
            isAtLeast(myRole, neededToGive(role)) && (
              <ConfirmButton
                intent="revoke"
                hidden={{ id }}
                size="small"
                aria-label={`Revoke the invitation to ${email}`}
                question={`Revoke the invitation to ${email}?`}
                consequence="Its link stops working at once. You can invite them again."
                confirmLabel="Revoke invitation"
              >
                Revoke
              </ConfirmButton>
            ),
        },
      ]}
    />
  );
}

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Members", args.params.owner);

export const loader = page(async ({ context, params: { owner = "" } }) => {
  const { id, role } = await requireOrganization(context, owner, "member");
  await ensureFreshStatus(context, id);
  return {
    ...(await listMembers(context, owner)),
    invitations: isAtLeast(role, "admin") ? await listInvitations(context, owner) : [],
    myRole: role,
    hasMail: context.config.mail !== null,
  };
});

const withId = v.object({ id: recordId });
const here = (owner: string): string => `${organizationPath(owner)}/members`;

export const action = byIntent({
  invite: submit(newInvitationSchema, async (input, { context, params: { owner = "" } }) => {
    const { id, email, link } = await invite(context, owner, input);
    if (link) return { toCopy: { id, email, link } };
    return redirectWithNotice(here(owner), `Invited ${email}.`);
  }),
  revoke: submit(withId, async ({ id }, { context, params: { owner = "" } }) => {
    const { email } = await revokeInvitation(context, owner, id);
    return redirectWithNotice(here(owner), `Revoked the invitation to ${email}.`);
  }),
  remove: submit(withId, async ({ id }, { context, params: { owner = "" } }) => {
    const { label, wasYou } = await removeMember(context, owner, id);
    if (wasYou) return redirectWithNotice("/orgs", `You gave up your role in ${owner}.`);
    return redirectWithNotice(here(owner), `Removed ${label}.`);
  }),
});

export default function Members(): ReactElement {
  const { githubOwners, members, invitations, myRole, hasMail } = useLoaderData<typeof loader>();
  const result = useActionData<typeof action>();
  const toCopy = result && "toCopy" in result ? result.toCopy : null;
  return (
    <Page>
      <PageHeader
        title="Members"
        lead="Owners on GitHub are owners here, and a repository's admins manage its own agreement. Anyone else needs an invitation."
      />
      {toCopy && (
        <Notice tone="success" title={`Send this link to ${toCopy.email} yourself`}>
          <CopyField
            label="Invitation link"
            value={toCopy.link}
            hint="It is shown only now, and works once within 7 days for whoever has it."
          />
        </Notice>
      )}
      <PeopleTable githubOwners={githubOwners} members={members} myRole={myRole} />
      {invitations.length > 0 && (
        <Section title="Pending invitations">
          <InvitationsTable invitations={invitations} myRole={myRole} />
        </Section>
      )}
      {isAtLeast(myRole, "admin") && (
        <Section
          title="Invite someone"
          lead={
            hasMail
              ? "They get a link that works once, for 7 days. They need no GitHub account."
              : "Mail is off on this instance, so you get a link to pass on yourself."
          }
        >
          <Form
            key={toCopy?.id}
            id="invite"
            intent="invite"
            schema={newInvitationSchema}
            defaultValue={{ role: "member" }}
          >
            <TextField name="email" type="email" label="E-mail address" autoComplete="off" />
            <RoleChoice myRole={myRole} />
            <SubmitButton>{hasMail ? "Send the invitation" : "Make the link"}</SubmitButton>
          </Form>
        </Section>
      )}
    </Page>
  );
}
