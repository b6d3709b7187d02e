import type { Config } from "~/platform/config";

export type PermissionLevel = "read" | "write";

/** All that the App asks for; docs/github-app.md says what needs each. */
export const requiredPermissions = {
  checks: "write",
  contents: "read",
  emails: "read",
  issues: "read",
  members: "read",
  merge_queues: "read",
  metadata: "read",
  pull_requests: "write",
} as const satisfies Record<string, PermissionLevel>;

export type PermissionName = keyof typeof requiredPermissions;

/** The names on GitHub's settings pages. */
export const permissionLabels: Record<PermissionName, string> = {
  checks: "Checks",
  contents: "Contents",
  emails: "Email addresses",
  issues: "Issues",
  members: "Members",
  merge_queues: "Merge queues",
  metadata: "Metadata",
  pull_requests: "Pull requests",
};

/** The events to subscribe to. `installation` and `installation_repositories` come unasked. */
export const requiredEvents = [
  "check_run",
  "check_suite",
  "installation_target",
  "issue_comment",
  "member",
  "membership",
  "merge_group",
  "organization",
  "pull_request",
  "push",
  "repository",
  "team",
] as const;

/** Who holds the permissions. A user grants `emails` at sign-in, and has no `members` to grant. */
type Holder = "App" | "Organization" | "User" | "Bot";

const ranks: Record<string, number> = { read: 1, write: 2, admin: 3 };

/** What `granted` lacks, worded as on GitHub: "Checks (write)". */
export function missingPermissions(
  granted: Record<string, string | undefined>,
  holder: Holder,
): string[] {
  // GitHub's REST schema spells this one differently from its manifests and webhooks.
  const held: typeof granted = { emails: granted.email_addresses, ...granted };
  return (Object.keys(requiredPermissions) as PermissionName[])
    .filter((name) => holder === "App" || name !== "emails")
    .filter((name) => holder !== "User" || name !== "members")
    .filter((name) => (ranks[held[name] ?? ""] ?? 0) < (ranks[requiredPermissions[name]] ?? 0))
    .map((name) => `${permissionLabels[name]} (${requiredPermissions[name]})`);
}

/**
 * Write access to checks brings their two events without a subscription. GitHub never lists
 * `installation_target`, subscribed or not; without it, the sweep finds an account's new name.
 */
const unlistedEvents = ["check_run", "check_suite", "installation_target"];

export function missingEvents(listed: readonly string[]): string[] {
  return requiredEvents.filter((name) => !unlistedEvents.includes(name) && !listed.includes(name));
}

export type AppAddresses = { homepage: string; webhook: string; callback: string; setup: string };

/** The addresses that the App's settings on GitHub must hold. */
export function appAddresses({ appUrl }: Pick<Config, "appUrl">): AppAddresses {
  return {
    homepage: appUrl,
    webhook: `${appUrl}/api/webhooks/github`,
    callback: `${appUrl}/auth/github/callback`,
    setup: `${appUrl}/setup/installed`,
  };
}

/** GitHub refuses a manifest whose webhook it cannot reach, and needs an address all the same. */
const SWITCHED_OFF = { url: "https://example.com/api/webhooks/github", active: false };

/** The JSON that GitHub's manifest flow turns into an App. */
export function buildManifest(
  config: Config,
  { name, webhooks, isPrivate }: { name: string; webhooks: boolean; isPrivate: boolean },
): string {
  const { homepage, webhook, callback, setup } = appAddresses(config);
  return JSON.stringify({
    name,
    description: "Checks that everyone in a pull request is covered by the project's CLA.",
    url: homepage,
    hook_attributes: webhooks ? { url: webhook, active: true } : SWITCHED_OFF,
    redirect_url: `${config.appUrl}/setup/callback`,
    callback_urls: [callback],
    setup_url: setup,
    public: !isPrivate,
    default_permissions: requiredPermissions,
    default_events: requiredEvents,
  });
}

function settingsRoot({ github }: Config, organization: string | null): string {
  const prefix = organization ? `/organizations/${encodeURIComponent(organization)}` : "";
  return `${github.url}${prefix}/settings/apps`;
}

/** Where a browser posts the manifest: for an organisation, or else for whoever is signed in. */
export function registrationUrl(
  config: Config,
  organization: string | null,
  state: string,
): string {
  return `${settingsRoot(config, organization)}/new?${new URLSearchParams({ state })}`;
}

/** The App's own settings page, which only its owner can open. */
export function appSettingsUrl(
  config: Config,
  { slug, owner }: { slug: string; owner: { login: string; type: string } | null },
): string {
  return `${settingsRoot(config, owner?.type === "Organization" ? owner.login : null)}/${slug}`;
}
