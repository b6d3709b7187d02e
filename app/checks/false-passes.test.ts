import { expect, test } from "vitest";
import { addExclusion } from "~/agreements/exclusions/manage.server";
import { commitBy, REPO, startProject } from "../../test/project";

const trailer = ({ name, email }) => `Co-authored-by: ${name} <${email}>`;

async function withSigner(options) {
  const app = await startProject(options);
  const signer = await app.signIn("signer");
  await app.sign(signer);
  const unsigned = await app.github.createUser({ login: "unsigned" });
  return { app, signer, unsigned };
}

test("the only unsigned author blocks at commit 31, 101 or 280, as author or co-author", async () => {
  const { app, signer, unsigned } = await withSigner();
  const odd = [commitBy(unsigned), commitBy(signer, { message: `Work\n\n${trailer(unsigned)}` })];
  for (const [position, length] of [
    [31, 40],
    [101, 120],
    [250, 250],
    [251, 251],
    [280, 300],
  ]) {
    for (const commit of odd) {
      const commits = Array.from({ length }, (_, index) =>
        index + 1 === position ? commit : commitBy(signer),
      );
      const pull = await app.openPull(signer, { commits });
      const check = await app.checkOf(pull);
      expect(check.conclusion).toBe("failure");
      expect(check.summary).toContain("`unsigned`: Has not signed");
      expect(check.summary).toContain(pull.commitShas[position - 1].slice(0, 7));
    }
  }
  const clean = await app.openPull(signer, { commits: Array(300).fill(commitBy(signer)) });
  expect((await app.checkOf(clean)).conclusion).toBe("success");
});

test("1,000 commits by hundreds of authors get a verdict, in few calls and within GitHub's limit", async () => {
  const { app, signer } = await withSigner();
  const linked = await Promise.all(
    Array.from({ length: 200 }, (_, n) => app.github.createUser({ login: `author-${n}` })),
  );
  const commits = Array.from({ length: 1000 }, (_, n) =>
    commitBy(linked[n % 200], {
      committer: { name: "長".repeat(200), email: `nobody-${n}@unlinked.example` },
    }),
  );
  await app.github.clearCalls();
  const pull = await app.openPull(signer, { commits });

  expect((await app.github.calls()).length).toBeLessThanOrEqual(22);
  const check = await app.checkOf(pull);
  expect(check).toMatchObject({ conclusion: "failure", title: "1200 people are not covered yet" });
  expect(Buffer.byteLength(check.summary)).toBeLessThanOrEqual(65_535);
  expect(check.summary).toMatch(/…and \d+ more/);
  expect(check.summary).toContain(check.details_url);
});

test("fewer commits than the pull request has is no pass, and says why until a re-check reads all", async () => {
  const { app, signer } = await withSigner();
  await app.github.setFaults({ truncateCommits: true });
  const pull = await app.openPull(signer, { commits: Array(3).fill(commitBy(signer)) });
  expect(await app.checkOf(pull)).toMatchObject({
    conclusion: "failure",
    summary: expect.stringContaining("GitHub returned 2 of this pull request's 3 commits"),
  });
  await app.github.setFaults({});
  await app.github.rerun(REPO, pull.number);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
});

test("an unsigned co-author or committer blocks, also behind an excluded maintainer", async () => {
  const { app, signer, unsigned } = await withSigner();
  await addExclusion(app.maintainer.context, app.address, { type: "user", value: "maintainer" });
  for (const author of [signer, app.maintainer]) {
    for (const rest of [{ message: `Work\n\n${trailer(unsigned)}` }, { committer: unsigned }]) {
      const check = await app.checkOf(
        await app.openPull(author, { commits: [commitBy(author, rest)] }),
      );
      expect(check.conclusion).toBe("failure");
      expect(check.summary).toMatch(
        /`unsigned`: Has not signed.\n {2}- Role: (co-author|committer)/,
      );
    }
  }
});

test("an unsigned opener blocks, though the commits carry a signer's or a bot's address", async () => {
  const { app, signer, unsigned } = await withSigner();
  const bot = await app.github.createUser({ login: "updater[bot]", type: "Bot" });
  for (const borrowed of [signer, bot]) {
    const check = await app.checkOf(
      await app.openPull(unsigned, { commits: [commitBy(borrowed)] }),
    );
    expect(check.conclusion).toBe("failure");
    expect(check.summary).toContain("your pull request, `unsigned`!");
  }
});

test("a git name, an empty address or a look-alike noreply address identifies nobody", async () => {
  const { app, signer } = await withSigner();
  await addExclusion(app.maintainer.context, app.address, { type: "pattern", value: "*[bot]" });
  const authors = [
    { name: "signer", email: "someone@unlinked.example" },
    { name: "dependabot[bot]", email: "someone@unlinked.example" },
    { name: "signer", email: "" },
    { name: "signer", email: `${signer.id}+signer@users.noreply.github.com.evil.example` },
    { name: "helper[bot]", email: "987654321+helper[bot]@users.noreply.github.com" },
    { name: "GitHub", email: "noreply@github.com" },
  ];
  for (const author of authors) {
    const check = await app.checkOf(
      await app.openPull(signer, { commits: [{ author, committer: signer }] }),
    );
    expect(check.conclusion, JSON.stringify(author)).toBe("failure");
  }
});

test("a recycled login inherits neither a signature nor an exclusion", async () => {
  const { app } = await withSigner();
  await app.github.createUser({ login: "staff" });
  await addExclusion(app.maintainer.context, app.address, { type: "user", value: "staff" });
  for (const login of ["signer", "staff"]) {
    const renamed = await app.github.updateUser(login, { login: `${login}-renamed` });
    const newcomer = await app.github.createUser({
      login,
      emails: [{ email: `new-${login}@other.example` }],
    });
    expect((await app.checkOf(await app.openPull(newcomer))).conclusion).toBe("failure");
    expect((await app.checkOf(await app.openPull(renamed))).conclusion).toBe("success");
  }
});

test("pull requests that share a head get the strictest verdict, until the blocked one closes", async () => {
  const { app, signer, unsigned } = await withSigner();
  const blocked = await app.openPull(signer, { commits: [commitBy(unsigned), commitBy(signer)] });
  await app.github.pushBranch(REPO, { branch: "next", land: blocked.number, landCount: 1 });
  const clean = await app.openPull(signer, { base: "next", headOf: blocked.number, commits: [] });
  expect(clean).toMatchObject({ headSha: blocked.headSha, commitShas: [blocked.headSha] });

  await app.github.rerun(REPO, clean.number);
  await app.github.comment(REPO, clean.number, { author: "signer", body: "/cla recheck" });
  expect(await app.checkOf(clean)).toMatchObject({
    conclusion: "failure",
    summary: expect.stringContaining("only if all of them pass"),
  });

  await app.github.closePull(REPO, blocked.number);
  expect((await app.checkOf(clean)).conclusion).toBe("success");
});

test("pushing a signed commit to a blocked pull request leaves it blocked", async () => {
  const { app, signer, unsigned } = await withSigner();
  const pull = await app.openPull(signer, { commits: [commitBy(unsigned)] });
  const { headSha } = await app.github.push(REPO, pull.number, { commits: [commitBy(signer)] });
  await app.drain();
  expect((await app.github.checks(REPO, headSha)).map((run) => run.conclusion)).toEqual([
    "failure",
  ]);
});

test("an AI tool is no author unless the agreement allows it", async () => {
  const { app, signer } = await withSigner();
  const tool = { name: "Claude", email: "noreply@anthropic.com" };
  const pull = await app.openPull(signer, { commits: [commitBy(tool)] });
  expect((await app.checkOf(pull)).summary).toContain("accepts only as a co-author");

  const form = {
    intent: "automatic",
    exemptBots: true,
    allowAiAuthors: true,
    aiToolEmails: tool.email,
  };
  await app.maintainer.submit(`${app.path}/admin/exclusions`, form);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
});

test("each person on a trailer's line counts, wherever they stand on it", async () => {
  const { app, signer, unsigned } = await withSigner();
  const named = ({ name, email }) => `${name} <${email}>`;
  for (const line of [
    `${trailer(signer)}, ${named(unsigned)}`,
    `${trailer(signer)} ${trailer(unsigned)} ${trailer(signer)}`,
    `${trailer(signer)}${" ".repeat(2_000)}and ${named(unsigned)} and ${named(signer)}`,
  ]) {
    const commits = [commitBy(signer, { message: `Work\n\n${line}` })];
    const check = await app.checkOf(await app.openPull(signer, { commits }));
    expect(check.title, line).toBe("1 person is not covered yet");
  }
});

test("a stack's unsigned top cannot hide in the number of a squashed group's commits", async () => {
  const app = await startProject();
  const signer = await app.signIn("signer");
  await app.sign(signer);
  const unsigned = await app.github.createUser({ login: "unsigned" });
  await app.github.setFaults({ graphqlRefused: 403, groupNames: "bottom", groupCommits: "squash" });
  const bottom = await app.openPull(signer, { commits: [commitBy(signer), commitBy(signer)] });
  const top = await app.openPull(signer, {
    base: `patch-${bottom.number}`,
    commits: [commitBy(unsigned)],
  });

  const { headSha } = await app.github.enqueue("acme/widget", top.number);
  await app.drain({ retried: true });

  expect(await app.github.checks("acme/widget", headSha)).toMatchObject([
    { conclusion: "failure" },
  ]);
});
