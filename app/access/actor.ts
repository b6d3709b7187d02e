import type { Actor, Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";

export type GitHubActor = Actor & { accountId: number; login: string };

export function requireActor({ actor }: Context): Actor {
  if (!actor) throw new Refusal("unauthenticated", "Sign in to do this.");
  return actor;
}

export function requireGitHubActor(context: Context): GitHubActor {
  const actor = requireActor(context);
  const { accountId, login } = actor;
  if (accountId === null || login === null) {
    throw new Refusal("forbidden", "This needs a GitHub account. Sign in with GitHub, then retry.");
  }
  return { ...actor, accountId, login };
}

export function requireInstanceAdmin(context: Context): Actor {
  const actor = requireActor(context);
  if (!actor.isInstanceAdmin || actor.key?.accountId != null) {
    throw new Refusal("forbidden", "Only this instance's admin can do this.");
  }
  return actor;
}

/** False when the caller's API key is limited to another organisation. */
export function keyReaches({ actor }: Context, accountId: number): boolean {
  return (actor?.key?.accountId ?? accountId) === accountId;
}

/** How someone is named to outsiders, as in a check. */
export function labelOf(actor: Actor): string {
  return actor.login ?? actor.name ?? "a maintainer";
}
