import type { Services } from "~/platform/context";
import type { Patience } from "./client.server";
import { getConditionally, listConditionally } from "./conditional.server";
import { unlessMissing } from "./failures.server";
import {
  repositoryPath,
  toAccount,
  type Account,
  type RepositoryRef,
  type RestAccount,
} from "./types";

export type RightsLevel = "none" | "read" | "admin";

/** `accountId` is whom GitHub took the login for; it may have changed hands. */
export type RightsAnswer = { accountId: number; level: RightsLevel };

export type Team = { id: number; slug: string; name: string };

export async function fetchAccountByLogin(
  { github }: Services,
  installationId: number,
  login: string,
): Promise<Account | null> {
  const reply = await unlessMissing(
    github.asInstallation(installationId).request("GET /users/{username}", { username: login }),
  );
  return reply && toAccount(reply.data);
}

export async function fetchAccountById(
  { github }: Services,
  installationId: number,
  id: number,
  patience?: Patience,
): Promise<Account | null> {
  const client = github.asInstallation(installationId, patience);
  const reply = await unlessMissing(client.request("GET /user/{account_id}", { account_id: id }));
  return reply && toAccount(reply.data);
}

/** An organisation under its present login. Asking again costs no quota while it is unchanged. */
export async function fetchOrganization(
  services: Services,
  installationId: number,
  id: number,
): Promise<Account | null> {
  const found = await unlessMissing(
    getConditionally(services, installationId, `/user/${id}`, (account: RestAccount) => [
      toAccount(account),
    ]),
  );
  return found?.[0] ?? null;
}

async function fetchPermission(
  { github }: Services,
  repository: RepositoryRef,
  login: string,
  patience?: Patience,
): Promise<{ accountId: number; permission: string } | null> {
  const path = `${repositoryPath(repository)}/collaborators/${encodeURIComponent(login)}/permission`;
  const reply = await unlessMissing(
    github.asInstallation(repository.installationId, patience).request(`GET ${path}`),
  );
  const answer = reply?.data as { permission: string; user: { id: number } | null } | undefined;
  return answer?.user ? { accountId: answer.user.id, permission: answer.permission } : null;
}

export async function fetchRepositoryRights(
  services: Services,
  repository: RepositoryRef,
  login: string,
  patience?: Patience,
): Promise<RightsAnswer | null> {
  const answer = await fetchPermission(services, repository, login, patience);
  if (!answer) return null;
  const { accountId, permission } = answer;
  const level = permission === "admin" || permission === "none" ? permission : "read";
  return { accountId, level };
}

/** GitHub reports the role "maintain" as "write". */
export async function canPush(
  services: Services,
  repository: RepositoryRef,
  { id, login }: Account,
): Promise<boolean> {
  const answer = await fetchPermission(services, repository, login);
  return answer?.accountId === id && ["admin", "write"].includes(answer.permission);
}

export async function fetchOrganizationRights(
  { github }: Services,
  installationId: number,
  org: string,
  login: string,
): Promise<RightsAnswer | null> {
  const reply = await unlessMissing(
    github
      .asInstallation(installationId)
      .request("GET /orgs/{org}/memberships/{username}", { org, username: login }),
  );
  if (!reply?.data.user) return null;
  const { state, role, user } = reply.data;
  const belongs = state === "active" && role !== "billing_manager";
  const level = role === "admin" ? "admin" : "read";
  return { accountId: Number(user.id), level: belongs ? level : "none" };
}

export function listTeams(
  services: Services,
  installationId: number,
  org: string,
): Promise<Team[]> {
  return listConditionally(services, installationId, `/orgs/${org}/teams`, (teams: Team[]) =>
    teams.map(({ id, slug, name }) => ({ id, slug, name })),
  );
}

type Membership = "members" | "owners" | "public" | { teamSlug: string };

/** A team's list includes its child teams' members. What no longer exists has none. */
export async function listMembers(
  services: Services,
  installationId: number,
  org: string,
  list: Membership,
): Promise<Account[]> {
  const paths = { members: "members", owners: "members?role=admin", public: "public_members" };
  const path =
    typeof list === "string" ? paths[list] : `teams/${encodeURIComponent(list.teamSlug)}/members`;
  const members = await unlessMissing(
    listConditionally(services, installationId, `/orgs/${org}/${path}`, (users: RestAccount[]) =>
      users.map(toAccount),
    ),
  );
  return members ?? [];
}
