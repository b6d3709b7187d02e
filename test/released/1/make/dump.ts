import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";

const LEDGERS = `
create table kysely_migration (name varchar(255) primary key, timestamp varchar(255) not null);
create table kysely_migration_lock (id varchar(255) primary key, is_locked integer not null default 0);
create schema graphile_worker;
create table graphile_worker.migrations (
  id int primary key, ts timestamptz not null default now(), breaking boolean not null default false)`;

function scriptsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".sql"));
  return names.toSorted().map((name) => readFileSync(join(folder, name), "utf8"));
}

/**
 * The whole database as SQL, the queue's own tables included. Embedded Postgres has no pg_dump, and
 * a data folder would open on one platform only.
 */
export async function dumpDatabase(url) {
  const sql = postgres(url, { max: 1 });
  const tables = await sql`
    select attrelid::regclass::text as name, array_agg(quote_ident(attname) order by attnum) as columns
    from pg_attribute join pg_class on pg_class.oid = attrelid
    where relkind = 'r' and relnamespace::regnamespace::text in ('public', 'graphile_worker')
      and attnum > 0 and not attisdropped and attgenerated = ''
    group by 1 order by 1`;
  const statements = [
    LEDGERS,
    ...scriptsIn("node_modules/graphile-worker/sql").map((script) =>
      script.replaceAll(":GRAPHILE_WORKER_SCHEMA", "graphile_worker"),
    ),
    ...scriptsIn("db/migrations"),
    "set session_replication_role = replica",
    `truncate ${tables.map(({ name }) => name).join(", ")}`,
  ];
  for (const { name, columns } of tables) {
    const cells = columns.map((column) => `quote_nullable(${column})`).join(" || ', ' || ");
    const rows = await sql.unsafe(`select '(' || ${cells} || ')' as cells from ${name}`);
    if (rows.length === 0) continue;
    const values = rows.map((row) => row.cells).join(",\n");
    statements.push(`insert into ${name} (${columns}) overriding system value values\n${values}`);
  }
  const sequences = await sql`
    select format('select setval(%L, %s)', schemaname || '.' || sequencename, last_value) as reset
    from pg_sequences where last_value is not null`;
  await sql.end();
  return [...statements, ...sequences.map(({ reset }) => reset), "analyze"].join("\n;\n");
}
