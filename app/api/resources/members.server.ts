import * as v from "valibot";
import { acceptInvitation } from "~/access/invitations/accept.server";
import { invite, listInvitations, revokeInvitation } from "~/access/invitations/invite.server";
import { changeRole, removeMember } from "~/access/members/change.server";
import { listMembers } from "~/access/members/list.server";
import { newInvitationSchema, roleChangeSchema, roles } from "~/access/roles";
import { line } from "~/platform/schemas";
import { endpoint, type Resource } from "../endpoint";
import { pageOf, pageQuery } from "../paging";
import { ORGANIZATION } from "../path-parameters";
import { one, paged } from "../replies";
import {
  described,
  flag,
  integer,
  moment,
  removed,
  removedShape,
  shape,
  text,
  textOrNull,
} from "../shapes/parts";

const role = v.picklist(roles);

const memberShape = shape("Member", {
  id: integer,
  role,
  label: text,
  signsInWith: v.picklist(["github", "email", "link"]),
  invitedAs: textOrNull,
  givenBy: textOrNull,
  since: moment,
  pause: described(
    v.nullable(v.picklist(["sponsor_left", "holder_left"])),
    "Why the role does not count at present.",
  ),
  isYou: flag,
});

const invitationEntries = { id: integer, email: text, role, expiresAt: moment };

export const members: Resource = {
  name: "Members",
  description:
    "Roles that are given here. An organisation's owners on GitHub are owners without one.",
  endpoints: [
    endpoint({
      id: "listMembers",
      method: "GET",
      path: `${ORGANIZATION}/members`,
      summary: "List members",
      query: pageQuery,
      reply: paged(memberShape),
      handle: async ({ context, params, query }) =>
        pageOf((await listMembers(context, params.owner)).members, query),
    }),
    endpoint({
      id: "listGitHubOwners",
      method: "GET",
      path: `${ORGANIZATION}/owners`,
      summary: "List the owners on GitHub",
      query: pageQuery,
      reply: paged(shape("GitHubOwner", { accountId: integer, login: textOrNull, isYou: flag })),
      async handle({ context, params, query }) {
        const { githubOwners } = await listMembers(context, params.owner);
        return pageOf(
          githubOwners.map((owner) => ({ ...owner, id: owner.accountId })),
          query,
        );
      },
    }),
    endpoint({
      id: "changeRole",
      method: "PATCH",
      path: `${ORGANIZATION}/members/:id`,
      summary: "Change a member's role",
      body: roleChangeSchema,
      reply: one(shape("GivenRole", { id: integer, label: text, role })),
      handle: ({ context, params, body }) => changeRole(context, params.owner, params.id, body),
    }),
    endpoint({
      id: "removeMember",
      method: "DELETE",
      path: `${ORGANIZATION}/members/:id`,
      summary: "Remove a member",
      reply: one(removedShape),
      async handle({ context, params }) {
        await removeMember(context, params.owner, params.id);
        return removed(params.id);
      },
    }),
    endpoint({
      id: "listInvitations",
      method: "GET",
      path: `${ORGANIZATION}/invitations`,
      summary: "List invitations",
      description: "For owners and admins.",
      query: pageQuery,
      reply: paged(shape("Invitation", { ...invitationEntries, invitedBy: text })),
      handle: async ({ context, params, query }) =>
        pageOf(await listInvitations(context, params.owner), query),
    }),
    endpoint({
      id: "invite",
      method: "POST",
      path: `${ORGANIZATION}/invitations`,
      summary: "Invite someone",
      body: newInvitationSchema,
      reply: one(
        shape("NewInvitation", {
          ...invitationEntries,
          link: described(textOrNull, "For you to pass on, if it could not be mailed."),
        }),
        201,
      ),
      handle: ({ context, params, body }) => invite(context, params.owner, body),
    }),
    endpoint({
      id: "revokeInvitation",
      method: "DELETE",
      path: `${ORGANIZATION}/invitations/:id`,
      summary: "Revoke an invitation",
      reply: one(removedShape),
      async handle({ context, params }) {
        await revokeInvitation(context, params.owner, params.id);
        return removed(params.id);
      },
    }),
    endpoint({
      id: "acceptInvitation",
      method: "POST",
      path: "/api/invitations/accept",
      summary: "Accept an invitation",
      access: "account",
      body: v.object({ token: line("the last part of the link") }),
      reply: one(shape("AcceptedInvitation", { organization: text, role })),
      handle: ({ context, body }) => acceptInvitation(context, body.token, {}),
    }),
  ],
};
