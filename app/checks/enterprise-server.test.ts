import { expect, test } from "vitest";
import { commitBy, REPO, startProject } from "../../test/project";

const SERVER = { name: "GitHub Enterprise", email: "git@mail.acme.example" };
const MANY_FILES = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`${n}.txt`, `${n}`]));

/** A signer's pull request on a GitHub whose web commits are by `email`. Nobody else has signed. */
async function start({ edition = "server", email = SERVER.email, signs = false, files } = {}) {
  const app = await startProject();
  const { github, maintainer } = app;
  app.services.config.github.edition = edition;
  await github.setHosting({ enterpriseCommitter: { email, signs } });
  const signer = await app.signIn("signer");
  await app.sign(signer);
  const friend = await github.createUser({ login: "friend" });
  const pushToBase = (contents) =>
    github.pushBranch(REPO, { commits: [commitBy(maintainer, { contents })] });
  await pushToBase({ "code.js": "first();\n" });
  const commits = [commitBy(signer, { contents: { "code.js": "ours();\n", ...files } })];
  const pull = await app.openPull(signer, { commits });
  const check = () => app.checkOf(pull);
  return {
    ...app,
    signer,
    friend,
    check,
    verdict: async () => (await check()).conclusion,
    push: (commit) => github.push(REPO, pull.number, { commits: [commit] }),
    async update(by) {
      await pushToBase({ "other.js": "other();\n" });
      await github.updateBranch(REPO, pull.number, by);
    },
    async resolve(by, text) {
      await pushToBase({ "code.js": "theirs();\n" });
      await github.resolveConflicts(REPO, pull.number, { by, contents: { "code.js": text } });
    },
  };
}

const suggestedBy = ({ name, email }) => `Apply a suggestion\n\nCo-authored-by: ${name} <${email}>`;

test("a web edit, an accepted suggestion and Update branch pass, though unsigned", async () => {
  const app = await start();
  const reviewer = await app.signIn("reviewer");
  await app.sign(reviewer);
  await app.push(commitBy(app.signer, { committer: SERVER }));
  expect(await app.verdict()).toBe("success");
  await app.push(commitBy(app.signer, { committer: SERVER, message: suggestedBy(reviewer) }));
  expect(await app.verdict()).toBe("success");
  await app.update("friend");
  expect(await app.verdict()).toBe("success");
});

test("the server's address may belong to an account", async () => {
  const app = await start();
  await app.github.createUser({ login: "mailer", emails: [{ email: SERVER.email }] });
  await app.update("friend");
  expect(await app.verdict()).toBe("success");
});

test("the name hides no author, no co-author and nothing typed into a merge", async () => {
  const app = await start();
  const { signer, friend } = app;
  const committer = SERVER;
  for (const commit of [
    commitBy(friend, { committer }),
    commitBy(SERVER, { committer }),
    commitBy(signer, { committer, message: suggestedBy(friend) }),
    commitBy(signer, { committer, message: suggestedBy(SERVER) }),
    commitBy(signer, { committer: { ...SERVER, name: "GitHub Enterprise Fan" } }),
  ]) {
    const check = await app.checkOf(await app.openPull(signer, { commits: [commit] }));
    expect(check.conclusion, JSON.stringify(commit)).toBe("failure");
  }
  await app.resolve("friend", "ours();\ntyped();\n");
  expect(await app.check()).toMatchObject({
    conclusion: "failure",
    summary: expect.stringContaining("friend"),
  });
});

test.each([
  [false, "failure"],
  [true, "success"],
])(
  "a maintainer's merge that is too large to compare, signed: %s, gives %s",
  async (signs, verdict) => {
    const app = await start({ signs, files: MANY_FILES });
    await app.update("maintainer");
    expect(await app.verdict()).toBe(verdict);
  },
);

test.each(["github.com", "ghe.com"])("on %s the name means nothing", async (edition) => {
  const app = await start({ edition });
  const commits = [commitBy(app.signer, { committer: SERVER })];
  expect((await app.checkOf(await app.openPull(app.signer, { commits }))).conclusion).toBe(
    "failure",
  );
  await app.update("friend");
  expect((await app.check()).summary).toContain("friend");
});

test("on ghe.com, GitHub's own commits are known by their signature", async () => {
  const app = await start({ edition: "ghe.com", email: "noreply@ghe.com", signs: true });
  await app.update("friend");
  expect(await app.verdict()).toBe("success");
});
