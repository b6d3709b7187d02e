import type { ReactElement } from "react";
import { Account, Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions, ButtonLink } from "~/ui/button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { RadioGroup } from "~/ui/forms/fields";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { isAtLeast, neededToGive, roleDescriptions, roleNames, roles, type Role } from "../roles";
import type { GitHubOwner, Member } from "./list.server";

/** The roles that someone with `myRole` can give, weakest first. */
export function RoleChoice({ myRole }: { myRole: Role }): ReactElement {
  const options = roles
    .filter((role) => isAtLeast(myRole, neededToGive(role)))
    .reverse()
    .map((role) => ({ value: role, label: roleNames[role], hint: roleDescriptions[role] }));
  return <RadioGroup name="role" label="Role" options={options} />;
}

export const pauseExplanations = {
  sponsor_left: "This role traces back to someone who is no longer an owner on GitHub.",
  holder_left: "GitHub no longer shows them as a member of the organisation.",
};

function detailOf({ signsInWith, invitedAs }: Member): string | null {
  if (signsInWith === "email") return "Signs in by e-mail";
  if (signsInWith === "link") return `Used the invitation link for ${invitedAs}`;
  return invitedAs && `Invited as ${invitedAs}`;
}

function MemberActions({ member, myRole }: { member: Member; myRole: Role }): ReactElement | null {
  const { id, label, role, pause, isYou } = member;
  if (!isYou && !isAtLeast(myRole, neededToGive(role))) return null;
  return (
    <Actions>
      {!isYou && (
        <ButtonLink
          to={String(id)}
          size="small"
          aria-label={`${pause ? "Review" : "Change"} role of ${label}`}
        >
          {pause ? "Review role" : "Change role"}
        </ButtonLink>
      )}
      <ConfirmButton
        intent="remove"
        hidden={{ id }}
        size="small"
        aria-label={isYou ? undefined : `Remove ${label}`}
        question={isYou ? "Give up your role?" : `Remove ${label}?`}
        consequence={
          isYou
            ? "You lose it at once, and need a new invitation to come back."
            : "They lose the role at once, and the invitations that they sent are revoked. Roles that they gave stay; the list shows which."
        }
        confirmLabel={isYou ? "Leave" : "Remove member"}
      >
        {isYou ? "Leave" : "Remove"}
      </ConfirmButton>
    </Actions>
  );
}

export function PeopleTable({
  githubOwners,
  members,
  myRole,
}: {
  githubOwners: GitHubOwner[];
  members: Member[];
  myRole: Role;
}): ReactElement {
  const you = (isYou: boolean): string => (isYou ? " (you)" : "");
  const rows = [
    ...githubOwners.map(({ accountId, login, avatarUrl, isYou }) => ({
      key: `github-${accountId}`,
      person: (
        <Account
          name={(login ?? `GitHub account ${accountId}`) + you(isYou)}
          avatarUrl={avatarUrl}
        />
      ),
      role: roleNames.owner,
      source: <Badge icon="lock">Managed on GitHub</Badge>,
      actions: null,
    })),
    ...members.map((member) => ({
      key: `member-${member.id}`,
      person: (
        <Account
          name={member.label + you(member.isYou)}
          avatarUrl={member.avatarUrl}
          detail={detailOf(member)}
        />
      ),
      role: (
        <>
          {roleNames[member.role]} {member.pause && <Badge tone="warning">Paused</Badge>}
          {member.pause && <Muted>{pauseExplanations[member.pause]}</Muted>}
        </>
      ),
      source: (
        <>
          {member.givenBy}
          <Muted>
            Joined <Time value={member.since} />
          </Muted>
        </>
      ),
      actions: <MemberActions member={member} myRole={myRole} />,
    })),
  ];
  return (
    <Table
      caption="People with a role"
      rows={rows}
      rowKey={({ key }) => key}
      columns={[
        { header: "Person", cell: ({ person }) => person },
        { header: "Role", cell: ({ role }) => role },
        { header: "Given by", cell: ({ source }) => source },
        { header: "Actions", cell: ({ actions }) => actions, align: "end", hideHeader: true },
      ]}
    />
  );
}
