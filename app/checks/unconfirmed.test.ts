/** What GitHub's docs leave open is made false here. A check must still come, and never pass wrongly. */
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { fetchAccountsByLogin } from "~/github/logins.server";
import { commitBy, REPO, startProject } from "../../test/project";

let app, signer, unsigned;
const cleanUps = [];
beforeAll(async () => {
  app = await startProject({ onEnd: (cleanUp) => cleanUps.unshift(cleanUp) });
  signer = await app.signIn("signer");
  await app.sign(signer);
  unsigned = await app.github.createUser({ login: "unsigned" });
}, 120_000);
afterEach(async () => {
  await app.github.setFaults({});
  await app.drain({ retried: true });
});
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const open = (commits, rest) => app.github.openPull(REPO, { opener: "signer", commits, ...rest });
const withHelpOf = ({ name, email }) =>
  commitBy(signer, { message: `Work\n\nCo-authored-by: ${name} <${email}>` });
const withheld = (field, withheldAs = "forbidden") => ({ withheldFields: [field], withheldAs });
const named = (cases) => cases.map((faults) => [JSON.stringify(faults), faults]);

async function checkOn({ headSha }) {
  await app.drain({ retried: true });
  const [run] = await app.github.checks(REPO, headSha);
  return run ? `${run.conclusion}: ${run.output.summary}` : "no check";
}

const PASSES = /^success/;
const NAMES_UNSIGNED = /^failure.*`unsigned`: Has not signed/s;

describe("a pull request", () => {
  test.each(
    named([
      { graphqlRefused: 403 },
      { graphqlRefused: 200 },
      { graphqlRefused: 403, restRefused: ["commits"] },
      withheld("Query.node", "missing"),
      withheld("Repository.pullRequest"),
      withheld("Repository.pullRequest", "null"),
      withheld("PullRequest.author", "null"),
      withheld("PullRequest.commits"),
      withheld("PullRequestCommit.commit"),
      withheld("Commit.authors"),
      withheld("Commit.author", "null"),
      withheld("Commit.signature"),
      withheld("GitActor.user"),
      withheld("User.databaseId", "null"),
    ]),
  )("is read another way with %s", async (_, faults) => {
    await app.github.setFaults(faults);
    const clean = await open([commitBy(signer)]);
    const authored = await open([commitBy(unsigned), commitBy(signer)]);
    const helped = await open([withHelpOf(unsigned)]);
    expect(await checkOn(clean)).toMatch(PASSES);
    expect(await checkOn(authored)).toMatch(NAMES_UNSIGNED);
    expect(await checkOn(helped)).toMatch(/^failure/);
  });

  test("read through REST keeps its co-authors' accounts, and GitHub's own merges", async () => {
    await app.github.setFaults(withheld("Repository.pullRequest"));
    expect(await checkOn(await open([withHelpOf(unsigned)]))).toMatch(NAMES_UNSIGNED);
    const { number } = await open([commitBy(signer)]);
    await app.github.pushBranch(REPO, { commits: [commitBy(unsigned)] });
    expect(await checkOn(await app.github.updateBranch(REPO, number, "unsigned"))).toMatch(PASSES);
  });

  test("keeps its bots where GraphQL links no account to them", async () => {
    const bot = await app.github.createUser({ login: "tidy[bot]" });
    await app.github.setFaults(withheld("GitActor.user", "null"));
    const commit = commitBy({ name: bot.login, email: bot.noreplyEmail });
    expect(await checkOn(await open([commit]))).toMatch(PASSES);
    expect(await checkOn(await open([commit, commitBy(unsigned)]))).toMatch(NAMES_UNSIGNED);
  });

  test.each(
    named([
      { cappedCount: "oldest" },
      { cappedCount: "newest" },
      { cappedCount: "newest", graphqlRefused: 403 },
      { cappedCount: "newest", baseOid: "root" },
      { baseOid: "root" },
      { baseOid: "tip" },
    ]),
  )("of over 250 commits is read whole with %s", async (_, faults) => {
    await app.github.setFaults(faults);
    await app.github.pushBranch(REPO, { commits: [commitBy(unsigned)] });
    const many = Array(255).fill(commitBy(signer));
    const clean = await open(many);
    const first = await open([commitBy(unsigned), ...many]);
    const last = await open([...many, commitBy(unsigned)]);
    await app.github.pushBranch(REPO, { commits: [commitBy(unsigned)] });
    expect(await checkOn(clean)).toMatch(PASSES);
    expect(await checkOn(first)).toMatch(NAMES_UNSIGNED);
    expect(await checkOn(last)).toMatch(NAMES_UNSIGNED);
  });

  test("is not passed on a count of 250 that no comparison confirms", async () => {
    await app.github.setFaults({ cappedCount: "newest", restRefused: ["compare"] });
    const pull = await open([commitBy(unsigned), ...Array(250).fill(commitBy(signer))]);
    expect(await checkOn(pull)).toMatch(/^failure.*refused.*permissions/s);
  });

  test.each([["commits and compare"], ["pull"]])(
    "fails with the cause when REST refuses %s too, and recovers",
    async (read) => {
      await app.github.setFaults({ graphqlRefused: 403, restRefused: read.split(" and ") });
      const pulls = [await open([commitBy(signer)]), await open([commitBy(unsigned)])];
      for (const pull of pulls) {
        expect(await checkOn(pull)).toMatch(/^failure.*refused.*permissions.*doctor --pull/s);
      }
      await app.github.setFaults({});
      for (const { number } of pulls) await app.github.rerun(REPO, number);
      expect(await checkOn(pulls[0])).toMatch(PASSES);
      expect(await checkOn(pulls[1])).toMatch(NAMES_UNSIGNED);
    },
  );

  test.each(named([{ graphqlRefused: 403 }, withheld("CheckRun.conclusion")]))(
    "gets its expired check back on a re-check with %s",
    async (_, faults) => {
      await app.github.setFaults(faults);
      const pulls = [await open([commitBy(signer)]), await open([commitBy(unsigned)])];
      await app.drain();
      for (const { number, headSha } of pulls) {
        await app.github.expireChecks(REPO, headSha);
        await app.github.comment(REPO, number, { author: "signer", body: "/cla recheck" });
      }
      expect(await checkOn(pulls[0])).toMatch(PASSES);
      expect(await checkOn(pulls[1])).toMatch(NAMES_UNSIGNED);
    },
  );
});

describe("a merge group", () => {
  let queues = 0;

  /** In a queue of its own, a stack with a commit by each author; then a pull request behind it. */
  async function queueStack(authors) {
    const base = `release-${++queues}`;
    let top;
    for (const author of authors) {
      top = await open([commitBy(author)], { base: top ? `patch-${top.number}` : base });
    }
    const stack = await app.github.enqueue(REPO, top.number);
    const { number } = await open([commitBy(signer), commitBy(signer)], { base });
    return [stack, await app.github.enqueue(REPO, number)];
  }

  test.each(
    named([
      { entryHead: "pull" },
      { entryHead: "none" },
      { stacks: "separate" },
      { stacks: "topListed" },
      { stacks: "bottomHeaded" },
      { groupNames: "opaque" },
      { groupNames: "bottom", entryHead: "none" },
      withheld("Repository.mergeQueue"),
      withheld("Repository.mergeQueue", "null"),
      withheld("MergeQueueEntry.pullRequest", "null"),
      { graphqlRefused: 403 },
      { graphqlRefused: 200, groupCommits: "squash" },
      { graphqlRefused: 200, groupCommits: "rebase" },
    ]),
  )("is judged by all that it holds with %s", async (_, faults) => {
    await app.github.setFaults(faults);
    for (const [authors, outcome] of [
      [[signer, signer], PASSES],
      [[unsigned, signer], NAMES_UNSIGNED],
      [[signer, unsigned], NAMES_UNSIGNED],
    ]) {
      for (const group of await queueStack(authors)) expect(await checkOn(group)).toMatch(outcome);
    }
  });

  test.each(
    named([
      { graphqlRefused: 403, groupNames: "opaque" },
      { graphqlRefused: 403, groupNames: "bottom" },
      { graphqlRefused: 403, groupNames: "bottom", groupCommits: "squash" },
      { graphqlRefused: 403, restRefused: ["refs"] },
      { graphqlRefused: 403, restRefused: ["compare"] },
    ]),
  )("fails with the cause when nothing tells what it holds, as with %s", async (_, faults) => {
    await app.github.setFaults(faults);
    for (const top of [signer, unsigned]) {
      const [stack] = await queueStack([signer, top]);
      expect(await checkOn(stack)).toMatch(/^failure.*which pull requests.*doctor --pull/s);
    }
  });

  test("whose webhook was lost is found without GraphQL, and not blamed for those behind it", async () => {
    const { github, sign, signIn, sweep } = await startProject();
    const authors = [await signIn("signer"), await signIn("unsigned")];
    await sign(authors[0]);
    await github.setFaults({ ...withheld("Repository.mergeQueue"), dropWebhooks: true });
    for (const author of authors) {
      const pull = await github.openPull(REPO, {
        opener: author.login,
        commits: [commitBy(author)],
      });
      await github.enqueue(REPO, pull.number);
    }
    await sweep();
    const runOn = async (number) => github.checks(REPO, (await github.pull(REPO, number)).queueSha);
    expect(await runOn(1)).toMatchObject([{ conclusion: "success" }]);
    expect(await runOn(2)).toMatchObject([{ conclusion: "failure" }]);
  });
});

test.each(named([{ graphqlRefused: 403 }, withheld("User.databaseId", "null")]))(
  "logins are looked up another way with %s",
  async (_, faults) => {
    await app.github.setFaults(faults);
    const { id } = await app.github.installation("acme");
    const found = await fetchAccountsByLogin(app.services, id, ["signer", "unsigned", "nobody"]);
    expect([...found.values()].map((account) => account.id)).toEqual([signer.id, unsigned.id]);
  },
);
