import { requireInstanceAdmin } from "~/access/actor";
import { loadCredentials } from "~/github/credentials.server";
import type { AppDescription } from "~/github/installations.server";
import { appSettingsUrl } from "~/github/manifest";
import type { AppCredentials, Config } from "~/platform/config";
import type { Context, Services } from "~/platform/context";
import { findKeyTrouble } from "../secret-key.server";
import { fault, fine, reasonOf, type Finding } from "./finding";
import { askGitHub } from "./github-findings.server";
import {
  checkAdmins,
  checkDatabase,
  checkInstallations,
  checkMail,
  checkQueue,
  checkSettings,
  describeProxy,
} from "./local-findings.server";

export type Diagnosis = {
  /** Null when there is none, or GitHub would not describe it. */
  app: { name: string; owner: string | null; installUrl: string; settingsUrl: string } | null;
  findings: Finding[];
};

type AppFindings = { app: AppDescription | null; findings: Finding[] };

/** The page must open in an outage too, when it is needed most. */
const GITHUB_PATIENCE_MS = 10_000;

/** What really went wrong lies under the errors of Octokit and `fetch`. */
function rootOf(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootOf(error.cause) : error;
}

function remedyForSilence({ proxy }: Config, reason: string): string {
  if (/self.signed|unable to (verify|get).* certificate/i.test(reason)) {
    return "If a private certificate authority issued its certificate, set NODE_EXTRA_CA_CERTS to the authority's PEM file. Set it in the environment: .env is read too late.";
  }
  if (/\b407\b/.test(reason)) return "Correct the user and password in HTTPS_PROXY or HTTP_PROXY.";
  const network = proxy
    ? "the proxy and NO_PROXY"
    : "this server's network (set HTTPS_PROXY if it needs a proxy)";
  return `Check GITHUB_URL and GITHUB_API_URL, ${network}, and GitHub's status.`;
}

async function askGitHubInTime(
  services: Services,
  credentials: AppCredentials,
): Promise<AppFindings> {
  let timer: NodeJS.Timeout | undefined;
  const tooSlow = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, GITHUB_PATIENCE_MS, new Error("No answer came in 10 seconds."));
  });
  try {
    return await Promise.race([askGitHub(services, credentials), tooSlow]);
  } catch (error) {
    const reason = reasonOf(rootOf(error));
    const unreachable = fault(
      "GitHub App",
      `${services.config.github.apiUrl} could not be asked: ${reason}.`,
      remedyForSilence(services.config, reason),
    );
    return { app: null, findings: [unreachable] };
  } finally {
    clearTimeout(timer);
  }
}

async function checkApp(services: Services): Promise<AppFindings> {
  const trouble = await findKeyTrouble(services);
  if (trouble) {
    const locked = fault("Secret key", trouble.summary, trouble.remedies.join(" "));
    return { app: null, findings: [locked] };
  }
  const secretKey = fine("Secret key", "It opens the stored secrets.");
  const credentials = await loadCredentials(services);
  if (!credentials) {
    const missing = fault(
      "GitHub App",
      "None is set up.",
      "Start the server and open the set-up link in its log, or give an App in the settings.",
    );
    return { app: null, findings: [secretKey, missing] };
  }
  const { app, findings } = await askGitHubInTime(services, credentials);
  return { app, findings: [secretKey, ...findings] };
}

/** Examines the instance and changes nothing. It checks nobody's rights. */
export async function diagnose(services: Services): Promise<Diagnosis> {
  const { config } = services;
  const database = await checkDatabase(services);
  const basics = [checkSettings(config), ...describeProxy(config), database];
  if (database.status === "fault") return { app: null, findings: basics };

  const [{ app, findings }, admins, queue, mail] = await Promise.all([
    checkApp(services),
    checkAdmins(services),
    checkQueue(services),
    checkMail(config),
  ]);
  const described = app && {
    name: app.name,
    owner: app.owner?.login ?? null,
    installUrl: `${app.url}/installations/new`,
    settingsUrl: appSettingsUrl(config, app),
  };
  const installations = await checkInstallations(services, described?.installUrl);
  return {
    app: described,
    findings: [...basics, ...findings, admins, installations, ...queue, mail],
  };
}

export async function getDiagnosis(context: Context): Promise<Diagnosis> {
  requireInstanceAdmin(context);
  return diagnose(context);
}
