import * as v from "valibot";
import { permissions, webUrl } from "../control/schemas";
import { OneTimeCodes } from "../one-time-codes";
import { found, parseInput, Refusal } from "../refusal";
import type { Account, App } from "../state/model";
import { EVENT_PERMISSIONS } from "../webhooks/announce";
import type { World } from "../world";
import { ping, registerApp } from "./apps";

const PERMISSION_NAMES =
  "actions administration checks contents emails issues members merge_queues metadata pull_requests statuses".split(
    " ",
  );

const manifestSchema = v.strictObject({
  name: v.optional(v.pipe(v.string(), v.maxLength(34, "A name has at most 34 characters."))),
  url: webUrl,
  description: v.optional(v.string()),
  hook_attributes: v.optional(v.object({ url: webUrl, active: v.optional(v.boolean(), true) })),
  redirect_url: webUrl,
  callback_urls: v.optional(v.pipe(v.array(webUrl), v.maxLength(10)), []),
  setup_url: v.optional(webUrl),
  setup_on_update: v.optional(v.boolean()),
  request_oauth_on_install: v.optional(v.boolean()),
  public: v.optional(v.boolean(), false),
  default_events: v.optional(v.array(v.string()), []),
  default_permissions: v.optional(permissions, {}),
});

export type Manifest = v.InferOutput<typeof manifestSchema>;

const conversions = new OneTimeCodes<App>(3_600_000);

export function parseManifest(json: string): Manifest {
  const asJson = v.pipe(v.string(), v.parseJson(undefined, "The manifest is not valid JSON."));
  const manifest = parseInput(manifestSchema, parseInput(asJson, json));
  const granted = ["metadata", ...Object.keys(manifest.default_permissions)];
  const unknown = granted.find((name) => !PERMISSION_NAMES.includes(name));
  if (unknown) throw new Refusal(422, `The manifest asks for an unknown permission: ${unknown}.`);
  for (const event of manifest.default_events) {
    if (!Object.hasOwn(EVENT_PERMISSIONS, event)) {
      throw new Refusal(422, `Default events unsupported: ${event}.`);
    }
    const needed = EVENT_PERMISSIONS[event];
    if (needed && !granted.includes(needed)) {
      throw new Refusal(422, `The event ${event} needs the permission ${needed}.`);
    }
  }
  return manifest;
}

/** Registers the App, and returns the code that buys its credentials. */
export function registerFromManifest(world: World, owner: Account, manifest: Manifest): string {
  // GitHub documents that the choice is disabled, but not what becomes of such a manifest.
  if (manifest.public && world.store.state.hosting?.managedUsers) {
    throw new Refusal(422, "The App of a managed account cannot be public.");
  }
  const hook = manifest.hook_attributes;
  const app = registerApp(world, owner, {
    name: manifest.name ?? "New App",
    public: manifest.public,
    homepageUrl: manifest.url,
    webhookUrl: hook?.active ? hook.url : null,
    callbackUrls: manifest.callback_urls,
    setupUrl: manifest.setup_url ?? null,
    permissions: manifest.default_permissions,
    events: manifest.default_events,
  });
  ping(world);
  return conversions.issue(world, app);
}

export function convertManifest(world: World, code: string): App {
  const app = conversions.redeem(world, code);
  return found(app === world.store.state.app ? app : null);
}
