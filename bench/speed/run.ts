import { execFileSync } from "node:child_process";
import { chmod, mkdtemp, rm } from "node:fs/promises";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { startEmbeddedPostgres } from "~db/embedded";
import { withCleanup } from "../../server/lifetime";
import { PROGRAM } from "./processes";
import { figure, summary } from "./report";
import { measureAdmin } from "./sections/admin";
import { measureFiles } from "./sections/files";
import { measureFootprint } from "./sections/footprint";
import { measureLimits } from "./sections/limits";
import { measureReads } from "./sections/reads";
import { measureSigning } from "./sections/signing";
import { measureSweep } from "./sections/sweep";
import { measureWebhooks } from "./sections/webhooks";
import { Site } from "./site";

/** Those that add data come last. */
const sections: Record<string, (site: Site) => Promise<void>> = {
  footprint: measureFootprint,
  reads: measureReads,
  admin: measureAdmin,
  signing: measureSigning,
  webhooks: measureWebhooks,
  sweep: measureSweep,
  files: measureFiles,
  limits: measureLimits,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(sections, name));
if (unknown !== undefined) {
  console.error(
    `There is no section “${unknown}”. Choose among: ${Object.keys(sections).join(", ")}.`,
  );
  process.exit(2);
}
if (process.platform !== "linux") {
  console.error("The benchmark reads memory from /proc, so it needs Linux.");
  process.exit(2);
}

// Any command builds first if it must.
execFileSync(process.execPath, [PROGRAM, "--version"], { stdio: ["ignore", "ignore", "inherit"] });
const started = Date.now();
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${figure(totalmem() / 2 ** 30)} GB`;
console.log(`${machine}, Node ${process.version}`);

await withCleanup(async (defer) => {
  const folder = await mkdtemp(join(tmpdir(), "countersign-bench-"));
  defer(() => rm(folder, { recursive: true, force: true }));
  // Exiting, unlike dying of the signal, stops the servers and Postgres.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  // Under root, Postgres runs as another user.
  await chmod(folder, 0o711);
  const postgres = await startEmbeddedPostgres({ directory: join(folder, "postgres") });
  defer(postgres.stop);
  const site = await Site.open({ folder, postgresUrl: postgres.url, defer });
  for (const [name, measure] of Object.entries(sections)) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    console.log(`\n${name} (at ${figure((Date.now() - started) / 1000)} s)`);
    await measure(site).catch((error: unknown) => {
      console.error(error);
      process.exitCode = 1;
    });
  }
});
console.log(`\n${summary()}, in ${figure((Date.now() - started) / 1000)} s.`);
