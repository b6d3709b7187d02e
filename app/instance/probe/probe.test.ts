import { readdirSync, readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { commitBy, REPO, startProject } from "../../../test/project";
import { asText } from "../diagnosis/finding";
import { untried } from "./calls.server";
import { probePullRequest } from "./probe.server";

let app, signer, unsigned;
const cleanUps = [];
beforeAll(async () => {
  app = await startProject({
    onEnd: (cleanUp) => cleanUps.unshift(cleanUp),
    isPrivate: true,
    org: { members: ["insider", "holdout"], teams: { clandestine: ["insider"] } },
  });
  signer = await app.signIn("insider");
  await app.sign(signer);
  unsigned = await app.github.user("holdout");
}, 120_000);
afterEach(() => app.github.setFaults({}));
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const PRIVATE =
  /acme|widget|insider|holdout|clandestine|classified|patch-|release-|127\.0|@|ghs_|eyJ/i;
const addressOf = ({ number }, repo = REPO) => `${app.sandbox.url}/${repo}/pull/${number}`;
const open = (commits, rest) => app.openPull(signer, { commits, title: "Classified", ...rest });
const withheld = (field, withheldAs = "forbidden") => ({ withheldFields: [field], withheldAs });
const named = (cases) => cases.map((one) => [JSON.stringify(one[0]), ...one]);

/** Whatever it finds, it must write nothing, now or through a job, and give nothing away. */
async function reportOn(pull) {
  await app.github.clearCalls();
  const report = asText(await probePullRequest(app.services, addressOf(pull)));
  expect(await app.jobs()).toEqual([]);
  // The sandbox's GraphQL has no mutations, so one would show as a failed call.
  const writes = (await app.github.calls()).filter(
    ({ method, path }) => method !== "GET" && !/^\/graphql$|\/access_tokens$/.test(path),
  );
  expect(writes).toEqual([]);
  expect(report).not.toMatch(PRIVATE);
  return report;
}

test("every function that calls GitHub is tried, or listed with the reason why not", () => {
  const plumbing = /^(client|conditional|credentials|graphql|quota|tokens)\./;
  const callers = readdirSync("app/github")
    .filter((file) => file.endsWith(".server.ts") && !plumbing.test(file))
    .map((file) => readFileSync(`app/github/${file}`, "utf8"))
    .flatMap((source) => [
      ...source.matchAll(
        /^export (?:async )?function (\w+)(?:<.*>)?\([^)]*\bServices\b[^)]*\): Promise/gm,
      ),
    ])
    .map(([, name]) => name);
  const list = readFileSync("app/instance/probe/calls.server.ts", "utf8");
  const notCalled = callers.filter((name) => !new RegExp(`\\b${name}\\(`).test(list));
  expect(notCalled.sort()).toEqual(Object.values(untried).flat().sort());
});

test("where GitHub is as expected, it gives the verdict and finds nothing amiss", async () => {
  const passing = await reportOn(await open([commitBy(signer)]));
  expect(passing).toMatch(
    /The check passes.*says the same.*5 of 5 ways.*they agree.*0 faults, 0 warnings/s,
  );

  const message = `Classified\n\nCo-authored-by: ${unsigned.name} <${unsigned.email}>`;
  const pull = await open([commitBy(signer, { message })]);
  await app.github.enqueue(REPO, pull.number);
  await app.drain();
  const failing = await reportOn(pull);
  await app.github.dequeue(REPO, pull.number);
  await app.drain();
  expect(failing).toContain(
    `The co-author of ${pull.headSha.slice(0, 7)} is not covered (not_signed)`,
  );
  expect(failing).toMatch(/groups match.*slug\}\/members: ok.*0 faults, 0 warnings/s);
});

test("a check that is missing is reported, and left missing", async () => {
  await app.github.setFaults({ dropWebhooks: true });
  const pull = await open([commitBy(unsigned)]);
  expect(await reportOn(pull)).toMatch(/The check fails.*No check has been published/s);
  expect(await app.github.checks(REPO, pull.headSha)).toEqual([]);
});

test.each(
  named([
    [
      { graphqlRefused: 403 },
      /The check passes.*Repository.pullRequest: 403, Resource not accessible/s,
    ],
    [{ graphqlRefused: 200 }, /The check passes.*repositoryOwner: GraphQL answered FORBIDDEN/s],
    [withheld("Commit.signature"), /FORBIDDEN at node.pullRequest.commits.nodes.commit.signature/],
    [withheld("Query.node", "missing"), /Repository.pullRequest: GitHub left the answer out/],
    [withheld("GitActor.user", "null"), /REST gives another author/],
    [withheld("CheckRun.conclusion"), /CheckRun nodes: GraphQL answered FORBIDDEN/],
    [withheld("Repository.mergeQueue"), /mergeQueue: GraphQL answered FORBIDDEN/],
    [withheld("Query.search"), /search: GraphQL answered FORBIDDEN/],
    [{ restRefused: ["pull"] }, /pulls\/\{n\}: 403/],
    [{ restRefused: ["commits"] }, /pulls\/\{n\}\/commits: 403/],
    [{ restRefused: ["compare"] }, /\{base branch\}...\{head\}: 403/],
    [{ restRefused: ["refs"] }, /FAULT +Calls.*matching-refs: 403/s],
    [{ graphqlRefused: 403, restRefused: ["pull"] }, /FAULT +Verdict +There is none/],
    [{ truncateCommits: true }, /FAULT +Verdict +The check fails. GitHub returned 0 of/],
    [{ baseOid: "tip" }, /GraphQL and REST give another base commit/],
    [{ baseOid: "root" }, /base commit has \d+ commits? that the check did not read/],
  ]),
)("the report shows %s", async (_, faults, shown) => {
  await app.github.pushBranch(REPO, { commits: [commitBy(unsigned)] });
  const pull = await open([commitBy(signer)]);
  await app.github.pushBranch(REPO, { commits: [commitBy(unsigned)] });
  await app.drain();
  await app.github.setFaults(faults);
  expect(await reportOn(pull)).toMatch(shown);
});

test.each(["oldest", "newest"])(
  "the report shows a count that stops at the %s 250",
  async (cappedCount) => {
    const pull = await open(Array(260).fill(commitBy(signer)));
    expect(await reportOn(pull)).toContain("0 faults, 0 warnings");
    await app.github.setFaults({ cappedCount });
    expect(await reportOn(pull)).toContain("GitHub counts 250 commits, but there are 260");
  },
);

let queues = 0;

test.each(
  named([
    [{}, /ok +Merge queue.*Entries with its head: #LOW, #TOP\..*#TOP is stacked, and is entry 2/s],
    [{ entryHead: "pull" }, /WARNING +Merge queue.*#LOW has its pull request's own head/s],
    [{ entryHead: "none" }, /WARNING +Merge queue.*after #TOP. Entries with its head: none/s],
    [{ stacks: "separate" }, /after #LOW. Entries with its head: #LOW\..*head: #TOP\./s],
    [{ stacks: "topListed" }, /WARNING +Merge queue.*#TOP is stacked, and is entry 1/s],
    [
      { stacks: "bottomHeaded" },
      /WARNING +Merge queue.*after #TOP. Entries with its head: #LOW\./s,
    ],
    [{ groupNames: "bottom" }, /WARNING +Merge queue.*named after #LOW/s],
    [{ groupNames: "opaque" }, /WARNING +Merge queue.*named after no pull request/s],
    [{ groupCommits: "squash" }, /adds 2 commits, with 0 merges/],
    [{ groupCommits: "rebase" }, /adds 3 commits, with 0 merges/],
  ]),
)("the report shows how a stack is queued with %s", async (_, faults, shown) => {
  await app.github.setFaults(faults);
  const low = await open([commitBy(signer), commitBy(signer)], { base: `release-${++queues}` });
  const top = await open([commitBy(signer)], { base: `patch-${low.number}` });
  await app.github.enqueue(REPO, top.number);
  await app.drain();
  const report = await reportOn(low);
  await app.github.dequeue(REPO, low.number);
  await app.drain();
  const numbers = { [low.number]: "#LOW", [top.number]: "#TOP" };
  expect(report.replace(/#(\d+)/g, (whole, number) => numbers[number] ?? whole)).toMatch(shown);
});

test("an address that cannot be tested is refused with the reason", async () => {
  await app.github.createRepo({ owner: "acme", name: "bare" });
  await app.github.createOrg({ login: "elsewhere", owners: ["maintainer"], install: false });
  await app.github.createRepo({ owner: "elsewhere", name: "tool" });
  await app.github.createOrg({ login: "paused", owners: ["maintainer"] });
  await app.github.createRepo({ owner: "paused", name: "tool" });
  const closed = await open([commitBy(signer)]);
  await app.github.closePull(REPO, closed.number);
  await app.github.suspend("paused");
  await app.drain();
  for (const [address, reason] of [
    ["", "not a pull request's address"],
    ["acme/widget#1", "not a pull request's address"],
    [`${app.sandbox.url}/${REPO}/issues/1`, "not a pull request's address"],
    [addressOf({ number: 2 ** 31 * 10 }), "not a pull request's address"],
    [`https://git.example/${REPO}/pull/1`, "This instance works with 127.0.0.1"],
    [addressOf(closed, "elsewhere/tool"), "not installed on that repository"],
    [addressOf(closed, "paused/tool"), "suspended or no longer installed"],
    [addressOf(closed, "acme/bare"), "has no agreement"],
    [addressOf({ number: 9999 }), "no pull request #9999"],
    [`${addressOf(closed)}/files?w=1#top`, "is closed"],
  ]) {
    await expect(probePullRequest(app.services, address)).rejects.toThrow(reason);
  }
});

test("the form tells an admin nothing of a private repository until they can read it on GitHub", async () => {
  const pull = await open([commitBy(signer)]);
  const send = async (url) => {
    const admin = await app.signIn("sandbox-admin");
    const { status, text } = await admin.submit("/admin?index", {
      intent: "probe",
      _form: "probe",
      url,
    });
    return [
      status,
      /The App is not installed on that.*?on GitHub|The check passes/.exec(text)?.[0],
    ];
  };
  const unknown = await send(addressOf(pull, "acme/unknown"));
  expect(unknown).toEqual([422, expect.stringContaining("someone who can read it")]);
  expect(await send(addressOf(pull))).toEqual(unknown);

  await app.github.setCollaborator(REPO, "sandbox-admin", "read");
  await app.drain();
  expect(await send(addressOf(pull))).toEqual([200, "The check passes"]);
});
