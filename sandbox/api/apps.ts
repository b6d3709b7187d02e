import * as v from "valibot";
import { convertManifest } from "../actions/manifests";
import { permissions } from "../control/schemas";
import { found, parseInput, Refusal } from "../refusal";
import { appShape, installationShape } from "../shapes/apps";
import { repositoryShape } from "../shapes/repositories";
import { type Delivery, type Installation, timestamp } from "../state/model";
import { isAtLeast } from "../state/rights";
import {
  addressedRepository,
  type ApiCall,
  type Endpoints,
  linkTo,
  paged,
  pagedList,
  pageSize,
  type Reply,
  requireApp,
  requireInstallation,
} from "./endpoint";
import { quotaOf } from "./serve";
import { issueToken } from "./tokens";

const tokenRequest = v.object({ permissions: v.optional(permissions) });

function installationById(call: ApiCall): Installation {
  requireApp(call);
  return found(call.world.store.installations.get(Number(call.param("id"))));
}

function installationByLogin(call: ApiCall, onlyOrganizations: boolean): Reply {
  requireApp(call);
  const { store } = call.world;
  const account = found(store.accounts.first("login", call.param("login")));
  if (onlyOrganizations && account.type !== "Organization") throw new Refusal(404, "Not Found");
  const installation = found(store.installations.first("account", account.id));
  return { body: installationShape(call.world, installation) };
}

/** Written by hand, because the id is a JSON number that JavaScript cannot hold. */
function deliveryJson(delivery: Delivery): string {
  const rest = JSON.stringify({
    guid: delivery.guid,
    delivered_at: delivery.deliveredAt,
    redelivery: delivery.redelivery,
    duration: delivery.seconds,
    status: delivery.status,
    status_code: delivery.statusCode,
    event: delivery.event,
    action: delivery.action,
    installation_id: delivery.installationId,
    repository_id: delivery.repositoryId,
  });
  return `{"id":${delivery.id},${rest.slice(1)}`;
}

export const appEndpoints: Endpoints = {
  "GET /app": (call) => {
    requireApp(call);
    const installations_count = call.world.store.state.installations.size;
    return { body: { ...appShape(call.world), installations_count } };
  },
  "GET /app/installations": (call) => {
    requireApp(call);
    const { world } = call;
    return pagedList(call, world.store.installations.all(), (row) => installationShape(world, row));
  },
  "GET /app/installations/:id": (call) => ({
    body: installationShape(call.world, installationById(call)),
  }),
  "POST /app/installations/:id/access_tokens": (call) => {
    const installation = installationById(call);
    if (installation.suspendedAt) throw new Refusal(403, "This installation has been suspended");
    const asked = parseInput(tokenRequest, call.request.body).permissions;
    for (const [name, level] of Object.entries(asked ?? {})) {
      if (isAtLeast(installation.permissions[name] ?? "none", level)) continue;
      throw new Refusal(422, "The permissions requested are not granted to this installation.");
    }
    const expiresAt = Date.now() + 3_600_000;
    const granted = asked ?? installation.permissions;
    const claims = { installationId: installation.id, permissions: granted, expiresAt };
    const body = {
      token: issueToken(call.world.store, "ghs", claims),
      expires_at: timestamp(expiresAt),
      permissions: granted,
      repository_selection: installation.repositoryIds ? "selected" : "all",
    };
    return { status: 201, body };
  },
  "GET /repos/:owner/:repo/installation": (call) => {
    requireApp(call);
    const { store } = call.world;
    const repository = addressedRepository(call, (it) => Boolean(store.installationCovering(it)));
    return { body: installationShape(call.world, found(store.installationCovering(repository))) };
  },
  "GET /users/:login/installation": (call) => installationByLogin(call, false),
  "GET /orgs/:login/installation": (call) => installationByLogin(call, true),
  "GET /app/hook/config": (call) => {
    requireApp(call);
    const url = found(call.world.store.app().webhookUrl);
    return { body: { url, content_type: "json", secret: "********", insecure_ssl: "0" } };
  },
  "GET /app/hook/deliveries": (call) => {
    requireApp(call);
    const cursor = call.query.get("cursor");
    const loggedUntil = Date.now() - (call.world.traffic.faults.logLagSeconds ?? 0) * 1000;
    const older = call.world.store.state.deliveries.filter(
      ({ id, deliveredAt }) => (!cursor || id < cursor) && Date.parse(deliveredAt) <= loggedUntil,
    );
    const page = older.slice(-pageSize(call)).reverse();
    const last = older.length > page.length ? page.at(-1) : undefined;
    const raw = `[${page.map(deliveryJson).join(",")}]`;
    return last ? { raw, headers: { link: linkTo(call, "next", "cursor", last.id) } } : { raw };
  },
  "POST /app/hook/deliveries/:id/attempts": (call) => {
    requireApp(call);
    const { store, courier } = call.world;
    courier.redeliver(found(store.state.deliveries.find(({ id }) => id === call.param("id"))));
    return { status: 202, body: {} };
  },
  "POST /app-manifests/:code/conversions": ({ world, param }) => {
    const app = convertManifest(world, param("code"));
    const secrets = {
      client_secret: app.clientSecret,
      webhook_secret: app.webhookUrl ? app.webhookSecret : null,
      pem: app.privateKey,
    };
    return { status: 201, body: { ...appShape(world), ...secrets } };
  },
  "GET /installation/repositories": (call) => {
    const { installation } = requireInstallation(call);
    const repositories = call.world.store.repositoriesIn(installation);
    return paged(call, repositories, (page) => ({
      total_count: repositories.length,
      repository_selection: installation.repositoryIds ? "selected" : "all",
      repositories: page.map((repository) => repositoryShape(call.world, repository)),
    }));
  },
  "GET /rate_limit": ({ world, caller }) => {
    const [core, graphql, search] = ["core", "graphql", "search"].map((resource) =>
      quotaOf(world, caller, resource, 0),
    );
    return { body: { resources: { core, graphql, search }, rate: core } };
  },
};
