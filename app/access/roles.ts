import * as v from "valibot";
import { emailAddress, line } from "~/platform/schemas";

/** Strongest first. A member reads signers and changes nothing. */
export const roles = ["owner", "admin", "member"] as const;

export type Role = (typeof roles)[number];

export function isAtLeast(role: Role | null, needed: Role): boolean {
  return role !== null && roles.indexOf(role) <= roles.indexOf(needed);
}

/** Admins look after members and other admins; only an owner makes or unmakes an owner. */
export function neededToGive(role: Role): Role {
  return role === "owner" ? "owner" : "admin";
}

export const roleNames: Record<Role, string> = { owner: "Owner", admin: "Admin", member: "Member" };

export const roleDescriptions: Record<Role, string> = {
  owner: "Does all that an admin does, and appoints or removes owners.",
  admin: "Manages every agreement, and invites admins and members.",
  member: "Reads and exports signers, and changes nothing.",
};

const role = v.picklist(roles, "Choose a role: owner, admin or member.");

export const newInvitationSchema = v.object({ email: emailAddress, role });

export type NewInvitation = v.InferOutput<typeof newInvitationSchema>;

/** `name` is needed only from someone who takes a copied link without being signed in. */
export const acceptanceSchema = v.object({ name: v.optional(line("your name", 100)) });

export type Acceptance = v.InferOutput<typeof acceptanceSchema>;

export const roleChangeSchema = v.object({ role });

export type RoleChange = v.InferOutput<typeof roleChangeSchema>;
