import { randomUUID } from "node:crypto";
import postgres from "postgres";
import { inject, onTestFinished } from "vitest";

async function administer(statement) {
  const admin = postgres(inject("postgresUrl"), { max: 1, onnotice: () => {} });
  try {
    await admin.unsafe(statement);
  } finally {
    await admin.end();
  }
}

/** The address of an empty database that lasts as long as the test; migrated, unless it `isBare`. */
export async function createDatabase(onEnd = onTestFinished, { isBare = false } = {}) {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const template = isBare ? "template0" : "migrated";
  // Copying the files takes half as long as the default, which logs every page.
  await administer(`create database ${name} template ${template} strategy file_copy`);
  onEnd(() => administer(`drop database ${name} with (force)`));
  const url = new URL(inject("postgresUrl"));
  url.pathname = `/${name}`;
  return url.href;
}
