import type { Account, App, AppCredentials, Installation } from "../state/model";
import { administratorOf } from "../state/rights";
import type { World } from "../world";
import { userShape } from "./accounts";
import type { Shape } from "./links";
import { nodeId } from "./node-ids";

export function credentialsOf(app: AppCredentials): AppCredentials {
  const { id, slug, privateKey, clientId, clientSecret, webhookSecret } = app;
  return { id, slug, privateKey, clientId, clientSecret, webhookSecret };
}

/** A subscription to `installation_target` works, but is about no installation and is never listed. */
function listedEvents({ events }: App): string[] {
  return events.filter((event) => event !== "installation_target");
}

export function appShape(world: World): Shape {
  const app = world.store.app();
  return {
    id: app.id,
    client_id: app.clientId,
    slug: app.slug,
    node_id: nodeId("A", app.id),
    owner: userShape(world, world.store.accountOrGhost(app.ownerId)),
    name: app.name,
    description: "",
    external_url: app.homepageUrl,
    html_url: `${world.url}/apps/${app.slug}`,
    created_at: app.createdAt,
    updated_at: app.createdAt,
    permissions: app.permissions,
    events: listedEvents(app),
  };
}

export function installationPath(account: Account, installation: Installation): string {
  const prefix = account.type === "Organization" ? `/organizations/${account.login}` : "";
  return `${prefix}/settings/installations/${installation.id}`;
}

export function installationShape(world: World, installation: Installation): Shape {
  const app = world.store.app();
  const account = world.store.accountOrGhost(installation.accountId);
  const { id, suspendedAt } = installation;
  return {
    id,
    account: userShape(world, account),
    repository_selection: installation.repositoryIds ? "selected" : "all",
    access_tokens_url: `${world.url}/api/v3/app/installations/${id}/access_tokens`,
    repositories_url: `${world.url}/api/v3/installation/repositories`,
    html_url: world.url + installationPath(account, installation),
    app_id: app.id,
    client_id: app.clientId,
    app_slug: app.slug,
    target_id: account.id,
    target_type: account.type,
    permissions: installation.permissions,
    events: listedEvents(app),
    created_at: installation.createdAt,
    updated_at: installation.createdAt,
    single_file_name: null,
    suspended_at: suspendedAt,
    suspended_by: suspendedAt ? userShape(world, administratorOf(world.store, account)) : null,
  };
}
