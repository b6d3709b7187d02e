import type { Services } from "~/platform/context";
import { getConditionally, listConditionally } from "./conditional.server";
import { unlessMissing } from "./failures.server";
import { toAccount, type Account, type RestAccount } from "./types";

export type Installation = {
  id: number;
  account: Account;
  permissions: Record<string, string>;
  events: string[];
  allRepositories: boolean;
  settingsUrl: string;
  suspendedAt: Date | null;
};

export type InstalledRepository = {
  id: number;
  nodeId: string;
  name: string;
  private: boolean;
  archived: boolean;
  defaultBranch: string;
};

export type AppDescription = {
  name: string;
  slug: string;
  /** Its public page on GitHub. */
  url: string;
  /** Null on older Enterprise Servers, which do not say. */
  clientId: string | null;
  owner: Account | null;
  permissions: Record<string, string | undefined>;
  events: string[];
};

type RestRepository = Pick<InstalledRepository, "id" | "name" | "private" | "archived"> & {
  node_id: string;
  default_branch: string;
};

// An enterprise can own or install an App; it has a slug instead of a login, and no repositories.
function isAccount(account: object | null): account is RestAccount {
  return account !== null && "login" in account;
}

export async function describeApp({ github }: Services): Promise<AppDescription> {
  const { data } = await github.asApp().request("GET /app");
  if (!data) throw new Error("GitHub described no App for these credentials.");
  return {
    name: data.name,
    slug: data.slug ?? data.html_url.replace(/^.*\//, ""),
    url: data.html_url,
    clientId: data.client_id ?? null,
    owner: isAccount(data.owner) ? toAccount(data.owner) : null,
    permissions: data.permissions,
    events: data.events,
  };
}

export async function listInstallationIds({ github }: Services): Promise<number[]> {
  const installations = await github.asApp().paginate("GET /app/installations", { per_page: 100 });
  return installations.map(({ id }) => Number(id));
}

export async function fetchInstallation(
  { github }: Services,
  id: number,
): Promise<Installation | null> {
  const reply = await unlessMissing(
    github.asApp().request("GET /app/installations/{installation_id}", { installation_id: id }),
  );
  if (!reply || !isAccount(reply.data.account)) return null;
  const { account, permissions, events, repository_selection, html_url, suspended_at } = reply.data;
  return {
    id,
    account: toAccount(account),
    permissions,
    events,
    allRepositories: repository_selection === "all",
    settingsUrl: html_url,
    suspendedAt: suspended_at ? new Date(suspended_at) : null,
  };
}

/** The installation on a user or an organisation. */
export async function findInstallationId(
  { github }: Services,
  login: string,
): Promise<number | null> {
  const reply = await unlessMissing(
    github.asApp().request("GET /users/{username}/installation", { username: login }),
  );
  const found =
    reply ??
    (await unlessMissing(github.asApp().request("GET /orgs/{org}/installation", { org: login })));
  return found ? Number(found.data.id) : null;
}

export function listInstalledRepositories(
  services: Services,
  installationId: number,
): Promise<InstalledRepository[]> {
  return listConditionally(
    services,
    installationId,
    "/installation/repositories",
    ({ repositories }: { repositories: RestRepository[] }) =>
      repositories.map((repository) => ({
        id: repository.id,
        nodeId: repository.node_id,
        name: repository.name,
        private: repository.private,
        archived: repository.archived,
        defaultBranch: repository.default_branch,
      })),
  );
}

export async function countInstalledRepositories(
  services: Services,
  installationId: number,
): Promise<number | undefined> {
  const path = "/installation/repositories?per_page=1";
  const read = (body: { total_count: number }): number[] => [body.total_count];
  return (await getConditionally(services, installationId, path, read))[0];
}
