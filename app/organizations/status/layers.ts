import { formatDateTime, formatNumber, plural } from "~/ui/format";

/** What holds for all of an account's repositories. */
export type AccountFacts = {
  login: string;
  installation: "active" | "suspended" | "removed" | "ignored";
  /** It was uninstalled with agreements in force, so their repositories can no longer be counted. */
  wasAbandoned: boolean;
  /** Permissions and events that the installation lacks, and that the App itself lacks. */
  lacks: string[];
  appLacks: string[];
  /** False until the job has looked for missed webhooks. */
  wasChecked: boolean;
  lastDeliveryAt: Date | null;
  webhookMissedAt: Date | null;
  installationUrl: string;
  appUrl: string | null;
  appSettingsUrl: string | null;
};

/** How many of the repositories in question are in each condition. */
export type Coverage = {
  governed: number;
  ungoverned: number;
  orphaned: number;
  /** These three are among the governed; archived and empty repositories are in none. */
  enforced: number;
  unenforced: number;
  unchecked: number;
};

export const layerNames = {
  installed: "App installed",
  permissions: "Permissions accepted",
  webhooks: "Webhooks arriving",
  agreement: "Agreement published",
  required: "Check required",
} as const;

export type LayerId = keyof typeof layerNames;

type Finding = {
  /** `waiting` depends on an earlier layer; `unknown` on the job. */
  state: "passing" | "failing" | "unknown" | "waiting";
  detail: string;
  /** What would mend it, and the page on GitHub where a person does that. */
  fix?: { action: string; url: string | null };
};

export type Layer = Finding & { id: LayerId };
export type Health = "not_set_up" | "needs_attention" | "healthy" | "unknown";
export type Verdict = { health: Health; layers: Layer[]; firstFailing: Layer | null };

const passing = (detail: string): Finding => ({ state: "passing", detail });

function failing(detail: string, action: string, url: string | null = null): Finding {
  return { state: "failing", detail, fix: { action, url } };
}

/** "2 of 5 repositories", or plainer words where there is only one. */
function share(count: number, total: number): string {
  if (total === 1) return "the repository";
  if (count === total)
    return total === 2 ? "both repositories" : `all ${formatNumber(total)} repositories`;
  return `${formatNumber(count)} of ${formatNumber(total)} repositories`;
}

function installed(facts: AccountFacts, { orphaned }: Coverage): Finding {
  const { login, installation, installationUrl, appUrl } = facts;
  switch (installation) {
    case "removed":
      return failing(
        `The App was uninstalled from ${login}, so no pull request is checked.`,
        "Install the App",
        appUrl && `${appUrl}/installations/new`,
      );
    case "suspended":
      return failing(
        "The App is suspended, so no pull request is checked. If an owner here suspended it, an owner can undo that. If the App's owner did, ask them.",
        "Unsuspend the App",
        installationUrl,
      );
    case "ignored":
      return failing(
        `${login} is not an allowed account on this site. Its operator decides that.`,
        "Ask the operator to allow the account",
      );
    case "active":
      if (orphaned === 0) return passing(`Installed on ${login}, and not suspended.`);
      return failing(
        `${plural(orphaned, "agreement is", "agreements are")} for a repository that was deleted, or to which the App has no access. Give the App access again, or remove the agreement.`,
        "Restore repository access",
        installationUrl,
      );
  }
}

function permissions({ lacks, appLacks, appSettingsUrl, installationUrl }: AccountFacts): Finding {
  if (lacks.length === 0) return passing("The App has every permission and event that it needs.");
  if (appLacks.length > 0) {
    return failing(
      `The App does not ask for ${appLacks.join(", ")}. Its owner must change that; then an owner here accepts.`,
      "Update the App's permissions",
      appSettingsUrl && `${appSettingsUrl}/permissions`,
    );
  }
  return failing(
    `Not accepted yet: ${lacks.join(", ")}. An owner accepts them on GitHub.`,
    "Accept the permissions",
    `${installationUrl}/permissions/update`,
  );
}

function webhooks(facts: AccountFacts): Finding {
  const { wasChecked, lastDeliveryAt, webhookMissedAt, appSettingsUrl } = facts;
  if (webhookMissedAt && !(lastDeliveryAt && lastDeliveryAt > webhookMissedAt)) {
    return failing(
      `GitHub's webhook did not arrive for the pull request opened on ${formatDateTime(webhookMissedAt)}, and none has arrived since. Checks still come, but minutes late. The App's owner can see why deliveries fail, and redeliver one.`,
      "Look into the deliveries",
      appSettingsUrl && `${appSettingsUrl}/advanced`,
    );
  }
  if (!wasChecked) return { state: "unknown", detail: "Not checked yet." };
  return passing(
    lastDeliveryAt
      ? `The last one arrived on ${formatDateTime(lastDeliveryAt)}.`
      : "None has arrived lately, and none is known to be missing.",
  );
}

function agreement({ governed, ungoverned, orphaned }: Coverage): Finding {
  if (governed > 0)
    return passing(`An agreement applies to ${share(governed, governed + ungoverned)}.`);
  if (orphaned > 0) return { state: "waiting", detail: "The App has no access to its repository." };
  return failing("No agreement applies, so pull requests are not checked.", "Publish an agreement");
}

function required({ governed, enforced, unenforced, unchecked }: Coverage): Finding {
  const total = enforced + unenforced + unchecked;
  if (governed === 0) return { state: "waiting", detail: "This needs an agreement first." };
  if (unenforced > 0) {
    return failing(
      `In ${share(unenforced, total)}, the default branch does not require the CLA check, so a blocked pull request can still be merged.`,
      "Require the CLA check",
    );
  }
  if (unchecked > 0) {
    return { state: "unknown", detail: `Not checked yet for ${share(unchecked, total)}.` };
  }
  if (total === 0) return passing("An archived or empty repository has no branch to protect.");
  return passing(`Merging waits for the CLA check in ${share(enforced, total)}.`);
}

function healthOf(layers: Layer[], facts: AccountFacts, { governed, orphaned }: Coverage): Health {
  if (governed + orphaned === 0 && !facts.wasAbandoned) return "not_set_up";
  if (layers.some(({ state }) => state === "failing")) return "needs_attention";
  return layers.some(({ state }) => state === "unknown") ? "unknown" : "healthy";
}

/** The ordered layers of one repository, or of many summed up. */
export function judge(facts: AccountFacts, coverage: Coverage): Verdict {
  const withApp = (finding: Finding): Finding =>
    facts.installation === "active"
      ? finding
      : { state: "waiting", detail: "This needs the App first." };
  const layers: Layer[] = [
    { id: "installed", ...installed(facts, coverage) },
    { id: "permissions", ...withApp(permissions(facts)) },
    { id: "webhooks", ...withApp(webhooks(facts)) },
    {
      id: "agreement",
      ...(facts.wasAbandoned ? withApp(agreement(coverage)) : agreement(coverage)),
    },
    { id: "required", ...withApp(required(coverage)) },
  ];
  const firstFailing = layers.find(({ state }) => state === "failing") ?? null;
  return { health: healthOf(layers, facts, coverage), layers, firstFailing };
}
