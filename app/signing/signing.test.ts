import { expect, test } from "vitest";
import { publishVersion } from "~/agreements/publish-version.server";
import { sha256 } from "~/platform/secrets.server";
import { commitBy, REPO, startProject, TEXT } from "../../test/project";

const fields = [
  { label: "Full name", required: true },
  { label: "Employer's name" },
  { label: "E-mail address", key: "email", type: "email", required: true },
];
const answers = {
  "fields.fullName": "Sample <b>Signer</b>",
  "fields.email": "signer@acme.example",
};
const form = { _form: "signature", intent: "sign", version: "1.0", agree: true };

const signatures = (app) =>
  app.services.db.selectFrom("signatures").selectAll().orderBy("id").execute();
const input = (html, name) => new RegExp(`<input[^>]*name="${name}"[^>]*>`).exec(html)?.[0];

test("a contributor reads, signs in, corrects the form, signs once and returns to the pull request", async () => {
  const app = await startProject({ agreement: { fields } });
  await app.github.createUser({ login: "contributor", name: "Sample Contributor" });
  const contributor = await app.signIn("contributor");
  const pull = await app.openPull(contributor);
  const path = `${app.path}?pull=1`;
  await app.github.clearCalls();

  const stranger = await (await app.anonymous()).open(path);
  expect(stranger.text).toContain("You grant the project a licence");
  expect(stranger.text).toMatch(/is waiting for contributor ?\. Sign the agreement/);
  expect(stranger.html).toContain(`/auth/github?returnTo=${encodeURIComponent(path)}`);
  expect(input(stranger.html, "agree")).toBeUndefined();

  const { html, text } = await contributor.open(path);
  expect(text).toContain("is waiting for you");
  expect(input(html, "fields.fullName")).toContain('value="Sample Contributor"');
  expect(input(html, "fields.email")).toContain(`value="${contributor.email}"`);
  expect(input(html, "fields.employerSName")).not.toContain("Sample");
  expect(input(html, "agree")).not.toContain("checked");

  const refused = await contributor.submit(path, {
    ...form,
    agree: false,
    "fields.fullName": "",
    "fields.email": "nope",
  });
  expect(refused.status).toBe(422);
  expect(refused.text).toMatch(
    /Enter “Full name”.*such as name@example.com.*Tick the box to agree/,
  );
  expect(input(refused.html, "fields.email")).toContain('value="nope"');
  expect(await signatures(app)).toEqual([]);

  const body = new URLSearchParams({ ...form, agree: "on", ...answers });
  const twice = await Promise.all(
    [1, 2].map(() => contributor.fetch(path, { method: "POST", body })),
  );
  for (const { headers } of twice) {
    expect(headers.get("location")).toBe(`${app.sandbox.url}/${REPO}/pull/1`);
  }
  expect(await app.github.calls()).toEqual([]);
  expect(await signatures(app)).toMatchObject([
    { textSha256: sha256(TEXT), ip: expect.stringContaining("127.0.0.1") },
  ]);
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  const again = await contributor.open(path);
  expect(again.text).toContain("You have signed this agreement");
  expect(input(again.html, "agree")).toBeUndefined();
  const account = await contributor.open("/account");
  expect(account.text).toContain("Sample <b>Signer</b>");
  expect(account.html).not.toContain("<b>Signer");
});

test("the confirmation names whoever still blocks, and a re-check sees a newly linked address", async () => {
  const app = await startProject();
  const first = await app.signIn("first");
  const unlinked = { name: "Laptop", email: "laptop@home.example" };
  const second = await app.github.createUser({ login: "second" });
  await app.openPull(first, { commits: [commitBy(second), commitBy(unlinked)] });

  const confirmation = await first.submit(`${app.path}?pull=1`, form);
  expect(confirmation.path).toBe(`${app.path}/signed?pull=1`);
  expect(confirmation.text).toMatch(/is blocked.*second.*Has not signed/);
  expect(confirmation.text).toContain("git commit --amend");

  await app.drain();
  await app.github.updateUser("first", {
    emails: [{ email: first.email }, { email: unlinked.email }],
  });
  await first.submit(confirmation.path, { intent: "recheck", pull: "1" });
  await app.drain();
  expect((await first.open(confirmation.path)).text).not.toContain("belongs to no GitHub account");
});

test("a text that changes under the reader records nothing, and a returning signer sees what changed", async () => {
  const app = await startProject({ agreement: { fields } });
  const contributor = await app.signIn("contributor");
  const publish = (values) => publishVersion(app.maintainer.context, app.address, values);
  await publish({ text: "Second wording." });

  const stale = await contributor.submit(app.path, { ...form, ...answers });
  expect(stale.status).toBe(409);
  expect(stale.text).toMatch(/Second wording.*nothing was recorded/);
  expect(input(stale.html, "fields.email")).toContain(answers["fields.email"]);
  expect(input(stale.html, "agree")).not.toContain("checked");
  expect(input(stale.html, "version")).toContain('value="1.1"');
  const current = { ...form, ...answers, version: "1.1" };
  expect((await contributor.submit(app.path, { ...current, sha256: sha256(TEXT) })).status).toBe(
    409,
  );
  expect(await signatures(app)).toEqual([]);

  expect((await contributor.submit(app.path, current)).path).toBe(`${app.path}/signed`);
  await publish({ text: "Second wording!", changelog: "Punctuation." });
  expect((await contributor.open(app.path)).text).toMatch(/signature still counts.*Punctuation/);

  await publish({ text: "Third wording.", changelog: "Adds a patent grant.", requireResign: true });
  const back = await contributor.open(app.path);
  expect(back.text).toMatch(/changed since you signed.*Adds a patent grant.*Punctuation/);
  expect(back.html).toContain("history?kind=individual&amp;from=1.1&amp;to=2.0");
  expect(input(back.html, "fields.email")).toContain(answers["fields.email"]);
  expect((await contributor.open(`${app.path}/signed`)).path).toBe(app.path);
});

test("answers outlast an ended session, and a return address stays on this site", async () => {
  const app = await startProject({
    agreement: { fields: [...fields, { label: "Notes", type: "paragraph" }] },
  });
  const contributor = await app.signIn("contributor");
  await app.services.db.deleteFrom("sessions").execute();

  const long = await contributor.submit(app.path, {
    ...form,
    ...answers,
    "fields.notes": "n".repeat(4_000),
  });
  expect(long.status).toBe(401);
  expect(long.text).toContain("n".repeat(4_000));

  const signIn = await contributor.submit(app.path, { ...form, ...answers });
  expect(signIn.path).toContain("/auth/sign-in");
  const back = await contributor.open(`/auth/github?login=contributor&returnTo=${app.path}`);
  expect(input(back.html, "fields.email")).toContain(answers["fields.email"]);
  expect(input(back.html, "agree")).not.toContain("checked");
  expect(await signatures(app)).toEqual([]);

  const signFor = async (returnTo) =>
    (
      await contributor.fetch(`${app.path}?${new URLSearchParams({ returnTo })}`, {
        method: "POST",
        body: new URLSearchParams({ ...form, agree: "on", ...answers }),
      })
    ).headers.get("location");
  expect(await signFor("/account")).toBe("/account");
  expect(await signFor("https://elsewhere.example/")).toBe(`${app.path}/signed`);
  expect(contributor.cookies.has("countersign_draft")).toBe(false);
});

test("an old name redirects, a wider agreement says so, and a company has its own path", async () => {
  const app = await startProject({ agreement: { repo: "~all", corporateText: "For companies." } });
  await app.github.updateRepo(REPO, { name: "gizmo" });
  await app.drain();
  const contributor = await app.signIn("contributor");
  await app.services.db
    .insertInto("exclusions")
    .values({ agreementId: app.agreement.id, type: "pattern", value: "contrib*" })
    .execute();

  const page = await contributor.open("/agreements/acme/widget?pull=7");
  expect(page.path).toBe("/agreements/acme/gizmo?pull=7");
  expect(page.text).toContain("uses the Contributor License Agreement of acme");
  expect(page.text).toContain("You are already covered");
  expect(page.html).toContain('href="/agreements/acme/gizmo/company?pull=7"');
  expect((await contributor.open("/agreements/acme/gizmo?pull=x")).status).toBe(200);

  await app.publish({ repo: "gizmo", text: undefined, corporateText: "Only companies." });
  const corporate = await contributor.open("/agreements/acme/gizmo");
  expect(corporate.text).toMatch(/Only companies.*Continue for a company/);
  expect(input(corporate.html, "agree")).toBeUndefined();
});

test("a private repository's agreement looks like an absent one to outsiders", async () => {
  const app = await startProject({ isPrivate: true });
  const seen = async (visitor, path) => {
    const { status, text } = await visitor.open(path);
    return { status, text: text.replace(/Request id: \S+/, "") };
  };
  const stranger = await app.anonymous();
  const outsider = await app.signIn("outsider");
  for (const visitor of [stranger, outsider]) {
    expect(await seen(visitor, app.path)).toEqual(await seen(visitor, "/agreements/acme/absent"));
  }
  expect(await seen(stranger, app.path)).toMatchObject({
    status: 404,
    text: expect.stringContaining("Sign in"),
  });
  expect((await outsider.submit(app.path, form)).status).toBe(404);
  expect((await app.maintainer.open(app.path)).status).toBe(200);
});

test("every type of field is shown, kept after an error, and recorded under its label", async () => {
  const app = await startProject({
    agreement: {
      fields: [
        { key: "notes", label: "Notes", type: "paragraph" },
        { key: "site", label: "Site", type: "url", description: "Your own." },
        { key: "since", label: "Since", type: "date" },
        { key: "adult", label: "I am an adult", type: "checkbox", required: true },
        {
          key: "role",
          label: "Role",
          type: "choice",
          options: ["Student", "Employee"],
          required: true,
        },
        { key: "size", label: "Size", type: "choice", options: ["S", "M"] },
      ],
    },
  });
  const contributor = await app.signIn("contributor");
  const given = {
    notes: "One\nTwo",
    site: "https://acme.example",
    since: "2026-01-31",
    adult: true,
    role: "Employee",
    size: "M",
  };
  const filled = {
    ...form,
    ...Object.fromEntries(Object.entries(given).map(([key, value]) => [`fields.${key}`, value])),
  };

  const { html } = await contributor.submit(app.path, {
    ...filled,
    "fields.site": "javascript:alert(1)",
  });
  expect(input(html, "fields.site")).toMatch(
    /aria-describedby="signature-fields.site-hint signature-fields.site-error"/,
  );
  expect(html).toContain("One\nTwo</textarea>");
  expect(html).toMatch(/<option value="M" selected/);
  expect(html).toMatch(/checked="" value="Employee"/);
  for (const name of ["fields.adult", "agree"]) expect(input(html, name)).toContain("checked");

  await contributor.submit(app.path, filled);
  const [signature] = await signatures(app);
  expect(signature.answers.map(({ value }) => value)).toEqual(Object.values(given));
  expect(signature.answers[3].label).toBe("I am an adult");
});
