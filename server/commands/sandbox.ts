import { join } from "node:path";
import { readSettings } from "~/platform/settings.server";
import { openSandbox, settingsFor } from "../demo/sandbox";
import { runUntilSignal } from "../lifetime";

export const summary = "Run the GitHub simulator alone";
export const database = "none";

export function run(): Promise<void> {
  return runUntilSignal(async (defer) => {
    const { PORT, APP_URL, DATA_DIR, SANDBOX_PORT } = readSettings(process.env);
    const appUrl = APP_URL ?? `http://localhost:${PORT}`;
    const folder = join(DATA_DIR, "sandbox");
    const sandbox = await openSandbox({ port: SANDBOX_PORT, folder, appUrl }, defer);
    const lines = Object.entries(settingsFor(sandbox)).map(([name, value]) => `${name}='${value}'`);
    console.log(`# The GitHub simulator is at ${sandbox.url}, and sends webhooks to ${appUrl}.
# These settings connect Countersign to it:
${lines.join("\n")}`);
  });
}
