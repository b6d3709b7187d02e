import { diagnose } from "~/instance/diagnosis/diagnose.server";
import { fault, type Finding } from "~/instance/diagnosis/finding";
import { databaseFault } from "~/instance/diagnosis/local-findings.server";
import type { Config } from "~/platform/config";
import { loadConfig, type Environment } from "~/platform/settings.server";
import { plural } from "~/ui/format";
import { hasEmbeddedDatabase, openDatabase } from "../database";
import { withCleanup, type Defer } from "../lifetime";
import { createServices } from "../services";

export const summary = "Check the set-up, and say how to mend each fault";

const labels = { ok: "ok", warning: "WARNING", fault: "FAULT" };

/** Starting would make a missing key or database; an examination must only report them. */
async function examine(env: Environment, defer: Defer): Promise<Finding[]> {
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
  return (await diagnose(services)).findings;
}

function print({ status, topic, summary, details = [], remedy, url }: Finding): void {
  const head = labels[status].padEnd(9) + topic.padEnd(15);
  const lines = [summary, ...details.map((detail) => `- ${detail}`), remedy && `→ ${remedy}`, url];
  console.log(head + lines.filter(Boolean).join(`\n${" ".repeat(head.length)}`));
}

export function run(): Promise<void> {
  return withCleanup(async (defer) => {
    const findings = await examine(process.env, defer);
    findings.forEach(print);
    const count = (wanted: string): number => findings.filter((it) => it.status === wanted).length;
    console.log(`\n${plural(count("fault"), "fault")}, ${plural(count("warning"), "warning")}.`);
    if (count("fault") > 0) process.exitCode = 1;
  });
}
