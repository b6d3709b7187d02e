import { diagnose } from "~/instance/diagnosis/diagnose.server";
import { asText, fault, type Finding } from "~/instance/diagnosis/finding";
import { checkDatabase, databaseFault } from "~/instance/diagnosis/local-findings.server";
import { probePullRequest } from "~/instance/probe/probe.server";
import type { Config } from "~/platform/config";
import { loadConfig, type Environment } from "~/platform/settings.server";
import { hasEmbeddedDatabase, openDatabase } from "../database";
import { withCleanup, type Defer } from "../lifetime";
import { createServices } from "../services";

export const summary = "Check the set-up or a pull request, and say how to mend each fault";
export const options = { pull: "URL" };

/** Starting would make a missing key or database; an examination must only report them. */
async function examine(env: Environment, defer: Defer, pull?: string): Promise<Finding[]> {
  let config: Config;
  try {
    config = loadConfig(env);
  } catch (error) {
    const [heading = "", ...details] = (error as Error).message.split(/\n\s*/);
    return [fault("Settings", heading, "Correct them in the environment or .env.", { details })];
  }
  if (!config.databaseUrl && !hasEmbeddedDatabase(config.dataDir)) {
    const remedy = "Run “countersign start” once, or use the server's DATA_DIR or DATABASE_URL.";
    return [fault("Database", `There is none in ${config.dataDir}.`, remedy)];
  }
  let databaseUrl: string;
  try {
    databaseUrl = await openDatabase(config, defer);
  } catch (error) {
    return [databaseFault(error, config)];
  }
  const services = createServices({ ...config, logLevel: "silent" }, databaseUrl);
  defer(() => services.db.destroy());
  if (pull === undefined) return (await diagnose(services)).findings;
  const database = await checkDatabase(services);
  return database.status === "fault" ? [database] : probePullRequest(services, pull);
}

export function run(_operands: string[], { pull }: { pull?: string }): Promise<void> {
  return withCleanup(async (defer) => {
    const findings = await examine(process.env, defer, pull);
    console.log(asText(findings));
    if (findings.some(({ status }) => status === "fault")) process.exitCode = 1;
  });
}
