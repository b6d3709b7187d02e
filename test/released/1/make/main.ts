import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { secretKeyFingerprint } from "~/platform/settings/secret-key";
import { saveBackup } from "~db/backup/save";
import { createDatabase } from "../../../database";
import { dumpDatabase } from "./dump";
import { SECRET_KEY, start } from "./instance";
import { CORPORATE_TEXT, people, playStory, TEXT, WIDGET } from "./story";

/* This folder is written against the released commit, and runs only there: see remake.js. */

function place(name) {
  const path = fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

const save = (name, content) =>
  writeFileSync(place(name), name.endsWith(".gz") ? gzipSync(content, { level: 9 }) : content);

function connect({ url }, apiKey) {
  async function text(path, init) {
    const headers = { authorization: `Bearer ${apiKey}` };
    const reply = await fetch(url + path, { headers, ...init });
    expect(reply.ok, path).toBe(true);
    return reply.text();
  }
  return { text, data: async (...request) => JSON.parse(await text(...request)).data };
}

/** Saves each agreement's exports and receipts, and returns what the API says of its records. */
async function saveRecords(api) {
  const replies = {};
  const read = async (path) => (replies[path] = await api.data(path));
  for (const at of Object.keys(people)) {
    const name = at.split("/").at(-1);
    for (const type of ["csv", "json"]) {
      save(`exports/${name}.${type}`, await api.text(`${at}/export.${type}`));
    }
    for (const part of ["versions", "fields", "settings", "exclusions", "mail"]) {
      await read(`${at}/${part}`);
    }
    const { id: agreementId } = await read(at);
    for (const { companyId } of await read(`${at}/companies`)) {
      const rules = `/api/companies/${companyId}/agreements/${agreementId}/rules`;
      await read(rules);
      await read(`${rules}?show=removed`);
    }
    for (const { id, erasedAt } of await read(`${at}/signatures`)) {
      if (erasedAt) continue;
      save(`receipts/${id}.jws`, await api.text(`${at}/signatures/${id}/receipt.jws`));
    }
  }
  return replies;
}

async function coveredAmong(api, at, logins) {
  const covered = [];
  for (const login of logins) {
    if ((await api.data(`${at}/check/${login}`)).covered) covered.push(login);
  }
  return covered;
}

/** Runs the queued jobs, and holds the release itself to all that later ones are held to. */
async function confirm(instance, { apiKey, pulls }) {
  const { github, drain } = instance;
  const api = connect(instance, apiKey);
  await drain();
  for (const [at, { covered, uncovered }] of Object.entries(people)) {
    expect(await coveredAmong(api, at, [...covered, ...uncovered])).toEqual(covered);
  }
  for (const number of [...pulls.passing, ...pulls.failing]) {
    const { headSha } = await github.pull("acme/widget", number);
    const [{ conclusion }] = await github.checks("acme/widget", headSha);
    expect(conclusion).toBe(pulls.passing.includes(number) ? "success" : "failure");
  }

  const agreement = { owner: "acme", repo: "empty", text: TEXT, corporateText: CORPORATE_TEXT };
  const at = "/api/agreements/acme/empty";
  const imports = {};
  for (const file of ["widget.csv", "widget.json"]) {
    await api.data("/api/agreements", { method: "POST", body: JSON.stringify(agreement) });
    const body = readFileSync(place(`exports/${file}`));
    await api.data(`${at}/imports`, { method: "POST", body });
    await drain();
    const { covered, uncovered } = people[WIDGET];
    const wronglyCovered = await coveredAmong(api, at, uncovered);
    imports[file] = {
      covered: await coveredAmong(api, at, covered),
      uncovered: uncovered.filter((login) => !wronglyCovered.includes(login)),
    };
    await api.data(at, { method: "DELETE" });
  }
  return { agreement, files: imports };
}

test("the release makes its fixtures", { timeout: 600_000 }, async () => {
  const stores = { databaseUrl: await createDatabase(), stateFile: "github.state" };
  const first = await start(stores);
  const story = await playStory(first);
  const api = connect(first, story.apiKey);
  const replies = await saveRecords(api);
  save("jwks.json", await api.text("/.well-known/jwks.json"));
  save("openapi.json.gz", await api.text("/api/openapi.json"));
  save("replies.json.gz", JSON.stringify({ url: first.url, replies }));
  const queued = [...new Set((await first.jobs()).map((job) => job.taskIdentifier))].toSorted();
  await first.github.clearMail();
  await first.stop();

  save("github.state.gz", readFileSync(stores.stateFile));
  save("database.sql.gz", await dumpDatabase(stores.databaseUrl));
  await saveBackup(stores.databaseUrl, place("backup"), secretKeyFingerprint({ SECRET_KEY }));

  const second = await start(stores);
  const imports = await confirm(second, story).finally(second.stop);
  const facts = { secretKey: SECRET_KEY, ...story, queued, people, imports };
  save("facts.json", `${JSON.stringify(facts, null, 2)}\n`);
});
