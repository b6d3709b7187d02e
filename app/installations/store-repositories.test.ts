import { sql } from "kysely";
import { expect, test } from "vitest";
import { syncInstallation } from "~/lifecycle/sync.server";
import { startProject } from "../../test/project";

test("both ends of a transfer can be read at once, in whichever order they meet the repositories", async () => {
  const { github, services, drain } = await startProject();
  const globex = await github.createOrg({ login: "globex", owners: ["receiver"] });
  await github.createRepo({ owner: "acme", name: "gadget" });
  await drain();
  await github.setFaults({ dropWebhooks: true });
  // The receiver stores widget first. Swapping their places on disk has the sender meet gadget first.
  await sql`update repositories set installation_id = null where name = 'widget'`.execute(
    services.db,
  );
  const acme = await github.installation("acme");
  await syncInstallation(services, acme.id);
  for (const name of ["widget", "gadget"])
    await github.updateRepo(`acme/${name}`, { owner: "globex" });
  await sql`
    create function linger() returns trigger language plpgsql
    as $$ begin perform pg_sleep(0.3); return new; end $$`.execute(services.db);
  await sql`
    create trigger linger before update on repositories
    for each row execute function linger()`.execute(services.db);

  await Promise.all([acme.id, globex.installationId].map((id) => syncInstallation(services, id)));

  const stored = await services.db.selectFrom("repositories").select("installationId").execute();
  expect(stored).toEqual(Array(2).fill({ installationId: globex.installationId }));
});
