import { expect, test } from "vitest";
import { addExclusion } from "~/agreements/exclusions/manage.server";
import { revokeSignature } from "~/records/revoke.server";
import { commitBy, REPO, startProject } from "../../test/project";

const trailer = ({ name, email }) => `Co-authored-by: ${name} <${email}>`;
const withTrailers = (author, ...others) =>
  commitBy(author, { message: `Work\n\n${others.map(trailer).join("\n")}` });

async function withSigner(options) {
  const app = await startProject(options);
  const signer = await app.signIn("signer");
  const signature = await app.sign(signer);
  return { app, signer, signature };
}

const signOnPage = (app, visitor, pull) =>
  visitor.submit(`${app.path}?index&pull=${pull.number}`, {
    intent: "sign",
    version: "1.0",
    agree: true,
  });

test("when only one of two authors signs, the check and the confirmation both name the other", async () => {
  const app = await startProject();
  const [first, second] = [await app.signIn("first"), await app.signIn("second")];
  const pull = await app.openPull(first, { commits: [commitBy(first), commitBy(second)] });

  const confirmation = await signOnPage(app, first, pull);

  expect(confirmation.text).toMatch(/second.*Has not signed/);
  const check = await app.checkOf(pull);
  expect(check.conclusion).toBe("failure");
  expect(check.summary).toContain("`second`: Has not signed");
  expect(check.summary).toContain("`first`: Signed");
});

test("an unlinked address is explained with both remedies, and passes once linked and re-checked", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const email = "private.person@laptop.example";
  const pull = await app.openPull(author, { commits: [commitBy({ name: email, email })] });

  const confirmation = await signOnPage(app, author, pull);
  const { summary } = await app.checkOf(pull);
  const [comment] = await app.github.comments(REPO, pull.number);
  for (const text of [confirmation.text, summary, comment.body]) {
    expect(text).toContain(pull.headSha.slice(0, 7));
    expect(text).toContain("Add the address to your GitHub account");
    expect(text).toContain("git commit --amend --reset-author");
    expect(text).toContain("pr***@laptop.example");
    expect(text).not.toContain(email);
  }

  await app.github.updateUser("author", { emails: [{ email: author.email }, { email }] });
  await app.github.comment(REPO, pull.number, {
    author: "author",
    body: "Linked it.\r\n/cla recheck\r\n",
  });
  expect((await app.checkOf(pull)).conclusion).toBe("success");
});

test("signing in with an address verified since covers its commits without reading them again", async () => {
  const { app, signer } = await withSigner();
  const pull = await app.openPull(signer, {
    commits: [commitBy({ name: "S", email: "Later@Work.example" })],
  });
  await app.github.updateUser("signer", { emails: [{ email: "later@work.example" }] });
  await app.github.clearCalls();

  await app.signIn("signer");

  expect((await app.checkOf(pull)).conclusion).toBe("success");
  expect((await app.github.calls()).map(({ path }) => path)).not.toContain("/graphql");
});

test("noreply addresses, with and without the id, are the account's, and get no mail", async () => {
  const app = await startProject();
  const { id, noreplyEmail } = await app.github.createUser({ login: "shy", emails: [] });
  const shy = await app.signIn("shy");
  await app.sign(shy);
  const addresses = [
    noreplyEmail,
    "shy@users.noreply.github.com",
    `${id}+former-name@users.noreply.github.com`,
  ];
  const commits = addresses.flatMap((email) => [
    commitBy({ name: "x", email }),
    withTrailers(shy, { name: "x", email }),
  ]);

  expect((await app.checkOf(await app.openPull(shy, { commits }))).conclusion).toBe("success");
  expect(await app.github.mail()).toEqual([]);
});

test("web-flow as committer and the merge of Update branch do not count", async () => {
  const { app, signer } = await withSigner();
  const committer = { name: "GitHub", email: "noreply@github.com" };
  const pull = await app.openPull(signer, { commits: [commitBy(signer, { committer })] });
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  await app.github.pushBranch(REPO, { commits: [commitBy(app.maintainer)] });
  const updated = await app.github.updateBranch(REPO, pull.number, "maintainer");
  expect(updated.headSha).not.toBe(pull.headSha);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  expect(await app.github.comments(REPO, pull.number)).toEqual([]);

  // An ordinary edit in the browser is signed by GitHub too, and its author does count.
  await app.github.push(REPO, pull.number, { commits: [commitBy(app.maintainer, { committer })] });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
});

test("of twelve trailers, the mistyped one is named with its commit and role", async () => {
  const { app, signer } = await withSigner();
  const others = [];
  for (let n = 0; n < 11; n++) {
    others.push(await app.signIn(`helper-${n}`));
    await app.sign(others[n]);
  }
  for (const mistyped of [
    "Co-authored-by: Typo <helper@users.exmaple>",
    "Co-authored-by: Typo helper@users.exmaple",
  ]) {
    const message = [
      "Work\n",
      ...others.slice(0, 7).map(trailer),
      mistyped,
      ...others.slice(7).map(trailer),
    ].join("\n");
    const pull = await app.openPull(signer, {
      commits: [commitBy(signer, { message }), commitBy(signer)],
    });
    const check = await app.checkOf(pull);
    expect(check.title).toBe("1 person is not covered yet");
    expect(check.summary).toContain("`Typo <he***@users.exmaple>`");
    expect(check.summary).toContain(
      `co-author (Co-authored-by trailer) in ${pull.commitShas[0].slice(0, 7)}`,
    );
  }
});

test("after a force-push whose webhooks arrive out of order, check and comment show the present head", async () => {
  const { app, signer } = await withSigner();
  const unsigned = await app.github.createUser({ login: "unsigned" });
  const pull = await app.openPull(signer, { commits: [commitBy(unsigned)] });

  await app.github.holdWebhooks();
  await app.github.push(REPO, pull.number, { commits: [commitBy(unsigned)] });
  await app.github.push(REPO, pull.number, { commits: [commitBy(signer)], force: true });
  await app.github.releaseWebhooks({ order: "reversed" });

  expect((await app.checkOf(pull)).conclusion).toBe("success");
  const comments = await app.github.comments(REPO, pull.number);
  expect(comments).toHaveLength(1);
  expect(comments[0].body).not.toContain("unsigned");
});

test("bots and Copilot are exempt with the reason shown, but their human co-author counts", async () => {
  const app = await startProject();
  const human = await app.signIn("human");
  const bot = await app.github.createUser({ login: "updater[bot]", type: "Bot" });
  await app.github.createUser({ login: "Copilot", id: 198982749, type: "Bot" });
  const copilot = {
    login: "Copilot",
    name: "copilot-swe-agent[bot]",
    email: "198982749+Copilot@users.noreply.github.com",
  };
  const pulls = [];
  for (const opener of [bot, copilot]) {
    pulls.push(await app.openPull(opener));
    expect(await app.checkOf(pulls.at(-1))).toMatchObject({
      conclusion: "success",
      summary: expect.stringContaining(`\`${opener.login}\`: Exempt: a bot account`),
    });
    const assisted = await app.openPull(opener, { commits: [withTrailers(opener, human)] });
    expect((await app.checkOf(assisted)).summary).toContain("`human`: Has not signed");
  }

  await app.maintainer.submit(`${app.path}/admin/exclusions`, { intent: "automatic" });
  await addExclusion(app.maintainer.context, app.address, {
    type: "pattern",
    value: "updater[bot]",
  });
  expect((await app.checkOf(pulls[0])).conclusion).toBe("success");
  expect((await app.checkOf(pulls[1])).summary).toContain("does not exempt bots automatically");
});

test("a signed author passes with AI tools' trailers, also where GitHub links one to an account", async () => {
  const { app, signer } = await withSigner();
  const cursor = await app.github.createUser({
    login: "cursoragent",
    emails: [{ email: "cursoragent@cursor.com" }],
  });
  const claude = { name: "Claude", email: "NoReply@Anthropic.com" };
  const check = await app.checkOf(
    await app.openPull(signer, { commits: [withTrailers(signer, claude, cursor)] }),
  );
  expect(check.conclusion).toBe("success");
  expect(check.summary.match(/Exempt: an AI tool/g)).toHaveLength(2);
});

test("a deleted signer's record stays, and an override passes that one head", async () => {
  const { app, signer, signature } = await withSigner();
  const pull = await app.openPull(signer);
  await app.github.deleteUser("signer");
  const page = `${app.path}/admin/pull-requests/widget/${pull.number}`;
  await app.maintainer.submit(page, { intent: "recheck" });
  expect((await app.checkOf(pull)).summary).toContain(
    "The account that opened this pull request was deleted",
  );

  const stale = await app.maintainer.submit(page, {
    intent: "override",
    headSha: "0".repeat(40),
    reason: "x",
  });
  expect(stale).toMatchObject({
    status: 409,
    text: expect.stringContaining("nothing was overridden"),
  });
  await app.maintainer.submit(page, {
    intent: "override",
    headSha: pull.headSha,
    reason: "Signed before @everyone left",
  });

  expect(await app.checkOf(pull)).toMatchObject({
    conclusion: "success",
    title: "Overridden by a maintainer",
    summary: expect.stringContaining("Reason: `Signed before @everyone left`"),
  });
  const { db } = app.services;
  expect(await db.selectFrom("signatures").selectAll().execute()).toMatchObject([
    { id: signature.id, login: "signer" },
  ]);
  expect(
    await db
      .selectFrom("auditEvents")
      .selectAll()
      .where("action", "=", "pull-request.overridden")
      .execute(),
  ).toMatchObject([{ actorLabel: "maintainer", after: { headSha: pull.headSha } }]);

  await app.github.push(REPO, pull.number, { commits: [commitBy(app.maintainer)] });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
});

test("a base change, or the base gaining a commit, takes its author out of the range", async () => {
  const { app, signer } = await withSigner();
  const commits = [commitBy(await app.github.createUser({ login: "unsigned" })), commitBy(signer)];
  const retargeted = await app.openPull(signer, { commits, draft: true });
  expect((await app.checkOf(retargeted)).conclusion).toBe("failure");
  await app.github.pushBranch(REPO, { branch: "next", land: retargeted.number, landCount: 1 });
  await app.github.updatePull(REPO, retargeted.number, { base: "next" });
  expect((await app.checkOf(retargeted)).conclusion).toBe("success");

  const overtaken = await app.openPull(signer, { commits });
  const { headSha } = await app.github.pushBranch(REPO, { land: overtaken.number, landCount: 1 });
  expect((await app.checkOf(overtaken)).conclusion).toBe("success");
  expect(await app.github.checks(REPO, headSha)).toEqual([]);
});

test("a reopened pull request is decided afresh", async () => {
  const { app, signer, signature } = await withSigner();
  const pull = await app.openPull(signer);
  await app.github.closePull(REPO, pull.number);
  await app.drain();
  await revokeSignature(app.maintainer.context, app.address, signature.id, {});
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  await app.github.reopenPull(REPO, pull.number);
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
});

test("names from commits cannot mention anyone or inject Markdown", async () => {
  const { app, signer } = await withSigner();
  const name = "` @maintainer [x](https://evil.example) #1 \u202e<img src=x>";
  const pull = await app.openPull(signer, {
    commits: [commitBy({ name, email: "a`@maintainer`.example" })],
  });
  const [comment] = await app.github.comments(REPO, pull.number);
  for (const text of [comment.body, (await app.checkOf(pull)).summary]) {
    expect(text).toContain("evil.example");
    const outsideCode = text.replace(/```.*?```/gs, "").replace(/`[^`\n]*`/g, "");
    expect(outsideCode).not.toMatch(/@|evil|<img|#1|`/);
    expect(text).not.toContain("\u202e");
  }
});

test("the check offers a plain amend when only the last commit has an unknown address", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const stray = commitBy({ name: "Author", email: "author@laptop.local" });
  const summaryOf = async (commits) =>
    (await app.checkOf(await app.openPull(author, { commits }))).summary;

  const last = await summaryOf([commitBy(author), stray]);
  expect(last).toContain("git commit --amend");
  expect(last).not.toContain("git rebase");
  expect(await summaryOf([stray, commitBy(author)])).toContain("git rebase -i");
});
