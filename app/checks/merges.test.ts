import { readFileSync } from "node:fs";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { commitBy, REPO, startProject } from "../../test/project";

const source = (...lines) => `${lines.join("\n")}\n`;
const ORIGINAL = source("a() {", "}", "", "b() {", "}", "", "c() {", "}");
const OURS = ORIGINAL.replace("a() {", "a(ours) {");
const THEIRS = ORIGINAL.replace("a() {", "a(theirs) {");

/** A signer's pull request that writes `ours`, into a base that has since come to hold `theirs`. */
async function start(ours, theirs) {
  const app = await startProject();
  const { github, maintainer } = app;
  const signer = await app.signIn("signer");
  await app.sign(signer);
  await github.createUser({ login: "friend" });
  const pushToBase = (contents) =>
    github.pushBranch(REPO, { commits: [commitBy(maintainer, { contents })] });
  await pushToBase({ "code.js": ORIGINAL, "big.js": ORIGINAL });
  const commits = [commitBy(signer, { contents: ours })];
  const pull = await app.openPull(signer, { commits, fork: true });
  await pushToBase(theirs);
  await app.drain();
  await github.clearCalls();
  return {
    ...app,
    signer,
    pull,
    pushToBase,
    update: (by) => github.updateBranch(REPO, pull.number, by),
    resolve: (by, text) =>
      github.resolveConflicts(REPO, pull.number, { by, contents: { "code.js": text } }),
    verdict: async () => (await app.checkOf(pull)).conclusion,
    async sweepAnHourLater() {
      await sql`update pull_requests set read_at = read_at - interval '61 minutes'`.execute(
        app.services.db,
      );
      await app.sweep();
    },
    async comparisons() {
      await app.drain();
      return (await github.calls()).filter(({ path }) => path.includes("/compare/")).length;
    },
  };
}

const startInConflict = (more) => start({ "code.js": OURS, ...more }, { "code.js": THEIRS });

test.each(["friend", "maintainer"])(
  "a line that %s types in the conflict editor makes them an author",
  async (login) => {
    const app = await startInConflict();
    const { headSha } = await app.resolve(login, `${OURS}typed();\n`);
    const check = await app.checkOf(app.pull);
    expect(check.conclusion).toBe("failure");
    expect(check.summary).toContain(
      `\`${login}\`: Has not signed.\n  - Role: author of ${headSha.slice(0, 7)}.`,
    );

    await app.pushToBase({ "other.js": "other();\n" });
    await app.update("signer");
    expect(await app.verdict()).toBe("failure");
    expect(await app.comparisons()).toBe(2);
    await app.sign(await app.signIn(login));
    expect(await app.verdict()).toBe("success");
  },
);

test.each([
  ["one side", OURS],
  ["the other", THEIRS],
  ["both", `a(theirs) {\n${OURS}`],
  ["one, with other line ends", OURS.replaceAll("\n", "\r\n")],
])("keeping %s in the conflict editor writes nothing", async (_, text) => {
  const app = await startInConflict();
  await app.resolve("friend", text);
  expect(await app.verdict()).toBe("success");
});

test("a clean Update branch counts nobody, even if both sides changed a file, and is compared once", async () => {
  const app = await start(
    { "code.js": `first() {\n}\n${ORIGINAL.replace("b() {", "b(both) {")}`, "logo.png": "\0ours" },
    { "code.js": `${ORIGINAL.replace("b() {", "b(both) {")}last() {\n}\n`, "icon.png": "\0theirs" },
  );
  await app.update("friend");
  expect(await app.verdict()).toBe("success");
  expect(await app.comparisons()).toBe(2);
  await app.github.push(REPO, app.pull.number, { commits: [commitBy(app.signer)] });
  expect(await app.verdict()).toBe("success");
  expect(await app.comparisons()).toBe(2);
});

test("the sandbox, like GitHub, updates no branch that conflicts, and edits only files in conflict", async () => {
  const app = await startInConflict();
  await expect(app.update("friend")).rejects.toThrow("merge conflict in code.js");
  const contents = { "code.js": OURS, "new.js": "typed();\n" };
  await expect(app.github.resolveConflicts(REPO, 1, { contents })).rejects.toThrow(
    "no conflict in new.js",
  );
});

test("the merge of someone who counts anyway costs no call", async () => {
  const app = await startInConflict();
  await app.resolve("signer", `${OURS}typed();\n`);
  expect(await app.verdict()).toBe("success");
  expect(await app.comparisons()).toBe(0);
});

test.each([
  ["friend", "failure"],
  ["maintainer", "success"],
])("where the diff is too large to tell, the merge of %s gives %s", async (login, verdict) => {
  const many = Array.from({ length: 300 }, (_, n) => [`assets/${n}.txt`, `${n}\n`]);
  const app = await startInConflict(Object.fromEntries(many));
  await app.resolve(login, `${OURS}typed();\n`);
  expect(await app.verdict()).toBe(verdict);
});

test.each([
  ["friend", "", "failure"],
  ["maintainer", "", "success"],
  ["maintainer", "typed();\n", "failure"],
])("beside a patch that GitHub omits, %s typing %j gives %s", async (login, typed, verdict) => {
  const app = await start(
    { "code.js": OURS, "big.js": `${"x".repeat(600_000)}\n${ORIGINAL}` },
    { "code.js": THEIRS, "big.js": `${ORIGINAL}last();\n` },
  );
  await app.resolve(login, OURS + typed);
  expect(await app.verdict()).toBe(verdict);
});

test.each([
  ["friend", "", "failure", "success"],
  ["maintainer", "", "success", "success"],
  ["maintainer", "typed();\n", "success", "failure"],
])(
  "while comparisons time out, %s typing %j gives %s, and a later sweep %s",
  async (login, typed, during, afterwards) => {
    const app = await startInConflict();
    await app.github.setFaults({ heavyCommits: true });
    await app.resolve(login, OURS + typed);
    await app.drain({ retried: true });
    expect(await app.verdict()).toBe(during);
    await app.github.setFaults({});
    await app.sweepAnHourLater();
    expect(await app.verdict()).toBe(afterwards);
  },
);

test("one reading compares twenty merges at most, and the next goes on from there", async () => {
  const app = await start({ "code.js": OURS }, { "other.js": "other();\n" });
  await app.github.setFaults({ dropWebhooks: true });
  for (let n = 0; n < 22; n++) {
    await app.pushToBase({ "other.js": `other(${n});\n` });
    await app.update("friend");
  }
  await app.github.setFaults({});
  await app.sweep();
  expect(await app.comparisons()).toBe(40);
  expect(await app.verdict()).toBe("failure");
  await app.sweepAnHourLater();
  expect(await app.verdict()).toBe("success");
  expect(await app.comparisons()).toBe(44);
});

test("after an upgrade, only the pull requests that had an exempt merge are read again", async () => {
  const app = await startInConflict();
  await app.openPull(app.signer);
  const { headSha } = await app.resolve("friend", `${OURS}typed();\n`);
  await app.drain();
  await sql`delete from pull_request_people where commit_sha = ${headSha}`.execute(app.services.db);
  await sql`update pull_requests set merge_contents = '{}'`.execute(app.services.db);
  await app.sweepAnHourLater();
  expect(await app.verdict()).toBe("success");

  const migration = readFileSync("db/migrations/0021-merges.sql", "utf8");
  const marked = await sql
    .raw(migration.slice(migration.indexOf("update ")))
    .execute(app.services.db);
  expect(marked.numAffectedRows).toBe(1n);
  await app.sweep();
  expect(await app.verdict()).toBe("failure");
});
