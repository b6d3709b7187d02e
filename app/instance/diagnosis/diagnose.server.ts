import { requireInstanceAdmin } from "~/access/actor";
import { loadCredentials } from "~/github/credentials.server";
import type { AppDescription } from "~/github/installations.server";
import { appSettingsUrl } from "~/github/manifest";
import type { AppCredentials } from "~/platform/config";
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
} from "./local-findings.server";

export type Diagnosis = {
  /** Null when there is none, or GitHub would not describe it. */
  app: { name: string; owner: string | null; installUrl: string; settingsUrl: string } | null;
  findings: Finding[];
};

type AppFindings = { app: AppDescription | null; findings: Finding[] };

/** The page must open in an outage too, when it is needed most. */
const GITHUB_PATIENCE_MS = 10_000;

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
    const unreachable = fault(
      "GitHub App",
      `${services.config.github.apiUrl} could not be asked. ${reasonOf(error)}.`,
      "Check GITHUB_URL and GITHUB_API_URL, this server's network, and GitHub's status.",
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
  const basics = [checkSettings(config), database];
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
