import { sql } from "kysely";
import { expect, test } from "vitest";
import { createDatabase } from "../test/database";
import { startInstance } from "../test/instance";
import { connect } from "./connect";

async function healthWith(setting) {
  const databaseUrl = await createDatabase();
  const db = connect(databaseUrl, 1);
  const name = new URL(databaseUrl).pathname.slice(1);
  await sql.raw(`alter database ${name} set ${setting}`).execute(db);
  await db.destroy();
  return fetch(`${(await startInstance({ databaseUrl })).url}/api/health`);
}

test("a database that its host has made read-only is not healthy", async () => {
  const reply = await healthWith("default_transaction_read_only = on");
  expect([reply.status, await reply.text()]).toEqual([503, expect.stringContaining("read-only")]);
});

test("a limit on temporary files is not taken for a full disk", async () => {
  expect((await healthWith("temp_file_limit = 0")).status).toBe(200);
});
