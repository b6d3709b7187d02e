import { selectInstanceAdmins } from "~/access/instance-admins.server";
import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";
import { formatDateTime, formatDuration, plural } from "~/ui/format";
import { compareMigrations } from "~db/migration-status";
import { explainFailure, findWriteTrouble, freeMegabytes } from "~db/trouble";
import type { InstallationStatus } from "../installation-status";
import { selectInstallations, toStatus } from "../installations.server";
import { measureQueue, type QueueStatus } from "../queue.server";
import { findObstacle } from "../reachability.server";
import { fault, fine, reasonOf, warning, type Finding } from "./finding";

const SLOW_QUEUE_SECONDS = 2 * 60;
const STUCK_QUEUE_SECONDS = 15 * 60;
const INSTALLATIONS_LISTED = 10;
const LOW_DISK_MEGABYTES = 250;
const SMTP_TIMEOUT_MS = 5_000;

/** Nothing without a proxy. Whether it works shows in the findings about GitHub. */
export function describeProxy({ proxy }: Config): Finding[] {
  if (!proxy) return [];
  const route = (url: string | null): string => {
    if (!url) return "directly";
    const { origin, password } = new URL(url);
    return `through ${origin}${password && ", with a password"}`;
  };
  const summary = `Calls to https addresses go ${route(proxy.httpsUrl)}; calls to http addresses go ${route(proxy.httpUrl)}. Exempt by NO_PROXY: ${proxy.except}.`;
  return [fine("Proxy", summary)];
}

export function checkSettings(config: Config): Finding {
  const obstacle = findObstacle(config);
  if (obstacle) return warning("Settings", obstacle.summary, obstacle.remedy);
  return fine("Settings", `They are valid. The instance is at ${config.appUrl}.`);
}

export async function checkDatabase({ db, config }: Services): Promise<Finding> {
  try {
    const trouble = await findWriteTrouble(db, config);
    if (trouble) return fault("Database", trouble.summary, trouble.remedy);
    const { pending, unknown } = await compareMigrations(db);
    if (unknown.length > 0) {
      const summary = `A newer release has used this database; it applied ${unknown.join(", ")}.`;
      return fault("Database", summary, "Run that release or a later one.");
    }
    if (pending.length > 0) {
      const summary = `It lacks ${plural(pending.length, "migration")}.`;
      return fault("Database", summary, "Run “countersign migrate”.", { details: pending });
    }
    const free = freeMegabytes(config);
    if (free !== null && free < LOW_DISK_MEGABYTES) {
      const summary = `Its disk has only ${free} MB left.`;
      return warning("Database", summary, "Enlarge the disk or free some space before it is full.");
    }
    const name = config.databaseUrl ? "Postgres" : "The embedded Postgres";
    return fine("Database", `${name} answers, and every migration is applied.`);
  } catch (error) {
    return databaseFault(error, config);
  }
}

export function databaseFault(error: unknown, config: Config): Finding {
  const { summary, remedy } = explainFailure(error, config) ?? {
    summary: `It cannot be used: ${reasonOf(error)}.`,
    remedy: "Run this with the server's settings, as the server's user.",
  };
  return fault("Database", summary, remedy);
}

export async function checkAdmins(services: Services): Promise<Finding> {
  const admins = await selectInstanceAdmins(services);
  if (admins.length > 0)
    return fine("Admins", `The instance has ${plural(admins.length, "admin")}.`);
  return warning(
    "Admins",
    "The instance has no admin yet.",
    services.config.github.credentials
      ? "Sign in as the App's owner. If an organisation owns it, install the App there first, and sign in as one of its owners."
      : "Finish the set-up through the link in the server's log. A restart prints a new one.",
  );
}

function troubleOf(installation: InstallationStatus): string | null {
  const { login, state, missingPermissions, pausedUntil } = installation;
  if (state === "suspended") return `${login} is suspended.`;
  if (missingPermissions.length > 0) {
    return `${login} has not accepted: ${missingPermissions.join(", ")}.`;
  }
  return pausedUntil && `${login} has no quota left until ${formatDateTime(pausedUntil)}.`;
}

export async function checkInstallations(services: Services, appUrl?: string): Promise<Finding> {
  const all = (await selectInstallations(services).execute()).map(toStatus);
  const served = all.filter(({ state }) => state !== "ignored");
  const ignored = all.length - served.length;
  const others = ignored > 0 ? ` It ignores ${plural(ignored, "other")}, not allowed.` : "";
  const summary = `The instance serves ${served.length > 0 ? plural(served.length, "account") : "no account yet"}.${others}`;
  if (served.length === 0) {
    return warning("Installations", summary, "Install the App on an allowed account.", {
      url: ignored > 0 ? `${services.config.appUrl}/admin/accounts` : appUrl,
    });
  }
  const troubles = served.flatMap((installation) => troubleOf(installation) ?? []);
  if (troubles.length === 0) return fine("Installations", summary);
  return warning(
    "Installations",
    `${summary} Checks are held up on ${troubles.length}.`,
    "An account's owner lifts a suspension or accepts permissions on its installation's page. Quota returns by itself.",
    {
      url: `${services.config.appUrl}/admin/installations`,
      details: troubles.slice(0, INSTALLATIONS_LISTED),
    },
  );
}

function checkWorkers({ workers, lastHeartbeatAt }: QueueStatus): Finding {
  if (workers > 0)
    return fine("Workers", `${plural(workers, "worker is", "workers are")} running.`);
  const since = lastHeartbeatAt ? ` since ${formatDateTime(lastHeartbeatAt)}` : "";
  return fault(
    "Workers",
    `No worker has been heard from${since}, so no check is published.`,
    "Run “countersign start”, or “countersign worker” beside “countersign web”.",
  );
}

function checkBacklog({ waiting, oldestDueAt }: QueueStatus): Finding {
  const age = oldestDueAt ? Math.max(0, (Date.now() - oldestDueAt.getTime()) / 1000) : 0;
  if (waiting === 0) return fine("Queue", "No job is waiting.");
  const summary = `${plural(waiting, "job is", "jobs are")} waiting, the oldest for ${formatDuration(age)}.`;
  if (age < SLOW_QUEUE_SECONDS) return fine("Queue", summary);
  const remedy = "Check that the workers are running and can reach GitHub; if they are, add one.";
  return (age < STUCK_QUEUE_SECONDS ? warning : fault)("Queue", summary, remedy);
}

function checkFailures({ retrying, exhausted }: QueueStatus, { appUrl }: Config): Finding {
  if (retrying + exhausted === 0) return fine("Failed jobs", "There are none.");
  const more = { url: `${appUrl}/admin/jobs` };
  if (exhausted > 0) {
    const summary = `${plural(exhausted, "job has", "jobs have")} failed for good.`;
    return fault("Failed jobs", summary, "Fix the cause that the error names, then retry.", more);
  }
  const summary = `${plural(retrying, "job")} failed and will be tried again.`;
  return warning("Failed jobs", summary, "Read the errors if the number does not fall.", more);
}

export async function checkQueue(services: Services): Promise<Finding[]> {
  const queue = await measureQueue(services);
  return [checkWorkers(queue), checkBacklog(queue), checkFailures(queue, services.config)];
}

/** Greets the mail server and logs in; it sends nothing. */
export async function checkMail({ mail }: Config): Promise<Finding> {
  if (!mail) {
    return warning(
      "Mail",
      "No mail is sent: signers get no copy, and invitation links must be passed on by hand.",
      "Set SMTP_URL and MAIL_FROM if you want mail.",
    );
  }
  const { createTransport } = await import("nodemailer");
  const transport = createTransport({
    url: mail.smtpUrl,
    dnsTimeout: SMTP_TIMEOUT_MS,
    connectionTimeout: SMTP_TIMEOUT_MS,
    greetingTimeout: SMTP_TIMEOUT_MS,
    socketTimeout: SMTP_TIMEOUT_MS,
  });
  const { host } = new URL(mail.smtpUrl);
  try {
    await transport.verify();
    return fine("Mail", `The server at ${host} accepts this instance.`);
  } catch (error) {
    return fault(
      "Mail",
      `The server at ${host} cannot be used: ${reasonOf(error)}.`,
      "Check the host, port, user and password in SMTP_URL. Mail waits in the queue meanwhile.",
    );
  } finally {
    transport.close();
  }
}
