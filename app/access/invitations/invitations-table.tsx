import type { ReactElement } from "react";
import { Badge } from "~/ui/badge";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { isAtLeast, neededToGive, roleNames, type Role } from "../roles";
import type { PendingInvitation } from "./invite.server";

export function InvitationsTable({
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
