import {
  describeAppIfAccepted,
  fetchWebhookUrl,
  listDeliveryAttempts,
  refusesClientSecret,
  type DeliveryAttempt,
} from "~/github/app-health.server";
import type { AppDescription } from "~/github/installations.server";
import { appAddresses, appSettingsUrl, missingEvents, missingPermissions } from "~/github/manifest";
import type { AppCredentials } from "~/platform/config";
import type { Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { formatDateTime, plural } from "~/ui/format";
import { findObstacle } from "../reachability.server";
import { fault, fine, warning, type Finding } from "./finding";

const FAILURES_LISTED = 5;
const REPLACE =
  "put all five of the App's credentials in the settings (GITHUB_APP_ID and the rest)";

async function checkCredentials(
  services: Services,
  credentials: AppCredentials,
  app: AppDescription,
  url: string,
): Promise<Finding> {
  const isOtherClient = app.clientId !== null && app.clientId !== credentials.clientId;
  if (isOtherClient || (await refusesClientSecret(services, credentials))) {
    return fault(
      "GitHub App",
      `GitHub does not accept the client ${isOtherClient ? "ID" : "secret"}, so nobody can sign in.`,
      `Look it up or generate a new one on the App's page, and ${REPLACE}.`,
      { url },
    );
  }
  return fine("GitHub App", `GitHub accepts the credentials of “${app.name}”.`);
}

function checkPermissions(app: AppDescription, url: string): Finding {
  const permissions = missingPermissions(app.permissions, "App");
  const events = missingEvents(app.events);
  if (permissions.length + events.length === 0) {
    return fine("Permissions", "The App has every permission and event that it needs.");
  }
  const lacks = [
    permissions.length > 0 && `The App lacks permissions: ${permissions.join(", ")}.`,
    events.length > 0 && `The App is not subscribed to: ${events.join(", ")}.`,
  ];
  return fault(
    "Permissions",
    lacks.filter(Boolean).join(" "),
    "Add them under “Permissions & events”. Each installation's owner must then accept new permissions.",
    { url: `${url}/permissions` },
  );
}

async function checkWebhookUrl(services: Services, url: string): Promise<Finding> {
  const { webhook } = appAddresses(services.config);
  const actual = await fetchWebhookUrl(services);
  if (actual === webhook) return fine("Webhook URL", `GitHub sends webhooks to ${webhook}.`);
  const summary = `GitHub sends webhooks to ${actual ?? "no address"}, not to ${webhook}.`;
  if (findObstacle(services.config)) {
    const remedy = "Once APP_URL is public, make the App's webhook active and point it there.";
    return warning("Webhook URL", summary, remedy, { url });
  }
  const remedy = "Make the App's webhook active with that URL, or correct APP_URL.";
  return fault("Webhook URL", summary, remedy, { url });
}

function remedyFor({ statusCode }: DeliveryAttempt, { config }: Services): string {
  if (statusCode === 401) {
    return `The App's webhook secret is not this instance's. Set a new one on GitHub, and ${REPLACE}.`;
  }
  if (statusCode === 0 || statusCode === 502 || statusCode === 504) {
    return `GitHub cannot reach ${config.appUrl}. Check its DNS name, certificate, firewall and proxy.`;
  }
  return statusCode >= 500
    ? "Look in the server's log for errors at that time."
    : `Check that the proxy passes ${appAddresses(config).webhook} on as it is, with no redirect or log-in.`;
}

/** Refused deliveries are not stored here, so only GitHub knows of them. */
async function checkDeliveries(services: Services, url: string): Promise<Finding> {
  // GitHub pings a new App before the wizard has been given its secret.
  const attempts = (await listDeliveryAttempts(services)).filter(
    ({ event, statusCode }) => event !== "ping" || statusCode !== 401,
  );
  const [latest] = attempts;
  if (!latest) return fine("Deliveries", "GitHub has sent no webhooks lately.");
  const arrived = new Set(attempts.filter(({ status }) => status === "OK").map(({ guid }) => guid));
  const lost = attempts.filter(({ guid }) => !arrived.has(guid));
  const details = lost
    .slice(0, FAILURES_LISTED)
    .map(({ at, event, status, guid }) => `${formatDateTime(at)}: ${event}, ${status} (${guid})`);
  const more = { url: `${url}/advanced`, details };
  if (lost[0] === latest) {
    const remedy = `${remedyFor(latest, services)} Then redeliver one from GitHub's log.`;
    return fault("Deliveries", `GitHub's latest delivery failed: ${latest.status}.`, remedy, more);
  }
  if (lost[0] && Date.now() - lost[0].at.getTime() < DAY_MS) {
    return warning(
      "Deliveries",
      `Deliveries arrive now, but ${lost.length} of GitHub's last ${plural(attempts.length, "attempt")} failed.`,
      "The sweep makes up for lost webhooks. If it keeps happening, look at the proxy and the server's log.",
      more,
    );
  }
  return fine("Deliveries", "By GitHub's own log, its webhooks arrive.");
}

/** What GitHub says of the App. It changes nothing there. */
export async function askGitHub(
  services: Services,
  credentials: AppCredentials,
): Promise<{ app: AppDescription | null; findings: Finding[] }> {
  const app = await describeAppIfAccepted(services);
  if (!app) {
    const refused = fault(
      "GitHub App",
      `GitHub does not accept App ${credentials.appId} with its private key.`,
      `Check that the App still exists and that the server's clock is right. If its key was revoked, ${REPLACE}.`,
    );
    return { app, findings: [refused] };
  }
  const url = appSettingsUrl(services.config, app);
  const findings = await Promise.all([
    checkCredentials(services, credentials, app, url),
    checkPermissions(app, url),
    checkWebhookUrl(services, url),
    checkDeliveries(services, url),
  ]);
  return { app, findings };
}
