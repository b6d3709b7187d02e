import recorded from "@octokit/webhooks-examples";
import { expect, test } from "vitest";
import { loadDescription } from "../testing/openapi";
import { by, REPO, stage } from "../testing/stage";
import { endpoints } from "./router";

const { document, departures } = loadDescription("@octokit/openapi");

// The description has an installation's account be a user and an enterprise at once. The last
// test shows that recorded ones are not.
const describedAccount = document.components.schemas.installation.properties.account;
document.components.schemas.installation.properties.account = {
  $ref: "#/components/schemas/simple-user",
};

const withoutNames = (route) => route.replace(/:\w+(\(\*\))?|\{\w+\}/g, "*");

test("every endpoint's reply fits GitHub's OpenAPI description", async () => {
  const { sandbox, appUrl, github, api, asApp, asUser } = await stage();
  await github.setTeam("acme", "core", { members: ["member"] });
  await github.setTeam("acme", "docs", { parent: "core", members: ["writer"] });
  await github.setMember("acme", "member", { public: true });
  await github.putFile(REPO, "docs/CONTRIBUTING.md", "Welcome");
  await github.requireCheck(REPO, { integrationId: sandbox.app.id });
  await github.requireCheck(REPO, { via: "classic" });
  const stranger = {
    author: { name: "Stranger", email: "stranger@a.example" },
    contents: { "code.js": "run();\n", "logo.png": "\0" },
  };
  const { headSha } = await github.openPull(REPO, {
    opener: "ann",
    commits: [by("ann"), stranger],
  });
  await github.openPull(REPO, { opener: "dependabot[bot]", fork: true, commits: [by("ann")] });
  const user = await asUser("member");

  const values = {
    owner: "acme",
    org: "acme",
    repo: "widgets",
    username: "member",
    account_id: 10137,
    team_slug: "docs",
    installation_id: (await github.installation("acme")).id,
    delivery_id: (await github.deliveries())[0].id,
    pull_number: 1,
    issue_number: 1,
    branch: "main",
    basehead: `main...${headSha}`,
    path: "docs/CONTRIBUTING.md",
    ref: headSha,
  };
  const tried = new Set();
  async function check(client, route, { body, ...overrides } = {}) {
    const [method, path] = route.split(" ");
    const filled = route.replace(/\{(\w+)\}/g, (_, name) => overrides[name] ?? values[name]);
    const reply = await client(filled, body);
    expect.soft(reply.status, route).toBeLessThan(300);
    const described = document.paths[path][method.toLowerCase()].responses[reply.status];
    const response = described.$ref
      ? document.components.responses[described.$ref.split("/").at(-1)]
      : described;
    const schema = response.content?.["application/json"].schema ?? { type: "null" };
    expect.soft(departures(schema, reply.body), route).toEqual([]);
    tried.add(withoutNames(route));
    return reply.body;
  }

  const R = "/repos/{owner}/{repo}";
  const output = { title: "Signed", summary: "All covered" };
  const newRun = { name: "CLA", head_sha: headSha, conclusion: "success", output };
  values.check_run_id = (await check(api, `POST ${R}/check-runs`, { body: newRun })).id;
  await check(api, `PATCH ${R}/check-runs/{check_run_id}`, { body: { status: "in_progress" } });
  const body = { body: "Hello" };
  values.comment_id = (await check(api, `POST ${R}/issues/{issue_number}/comments`, { body })).id;
  await check(api, `PATCH ${R}/issues/comments/{comment_id}`, { body });
  await check(api, `GET ${R}/git/matching-refs/{ref}`, { ref: "heads/" });
  await check(api, `GET ${R}/contents/{path}`, { path: "docs" });
  await check(api, "GET /orgs/{org}/teams/{team_slug}/memberships/{username}", {
    username: "writer",
  });
  await check(asApp, "GET /users/{username}/installation", { username: "acme" });
  await check(asApp, "POST /app/installations/{installation_id}/access_tokens");
  await check(asApp, "POST /app/hook/deliveries/{delivery_id}/attempts");
  const reads = [
    [asApp, "/app /app/installations /app/installations/{installation_id} /app/hook/config"],
    [asApp, `/app/hook/deliveries ${R}/installation /orgs/{org}/installation`],
    [user, "/user /user/emails /user/installations"],
    [user, "/user/installations/{installation_id}/repositories"],
    [api, "/installation/repositories /rate_limit /users/{username} /user/{account_id}"],
    [api, `${R} ${R}/collaborators/{username}/permission ${R}/compare/{basehead}`],
    [api, `${R}/contents/{path} ${R}/rules/branches/{branch} ${R}/branches/{branch}`],
    [api, `${R}/pulls ${R}/pulls/{pull_number} ${R}/pulls/{pull_number}/commits`],
    [api, `${R}/issues/{issue_number}/comments ${R}/issues/comments/{comment_id}`],
    [api, `${R}/check-runs/{check_run_id} ${R}/commits/{ref}/check-runs`],
    [api, "/orgs/{org}/members /orgs/{org}/members/{username} /orgs/{org}/memberships/{username}"],
    [api, "/orgs/{org}/public_members /orgs/{org}/public_members/{username} /orgs/{org}/teams"],
    [api, "/orgs/{org}/teams/{team_slug} /orgs/{org}/teams/{team_slug}/members"],
  ];
  for (const [client, paths] of reads) {
    for (const path of paths.split(" ")) await check(client, `GET ${path}`);
  }

  const manifest = JSON.stringify({ url: appUrl, redirect_url: appUrl });
  const created = await fetch(`${sandbox.url}/settings/apps/new`, {
    method: "POST",
    redirect: "manual",
    body: new URLSearchParams({ manifest, confirmed: "yes", owner: "owner" }),
  });
  const code = new URL(created.headers.get("location")).searchParams.get("code");
  const anonymous = (route) => api(route, undefined, { authorization: "" });
  await check(anonymous, "POST /app-manifests/{code}/conversions", { code });

  const untried = Object.keys(endpoints).filter((route) => !tried.has(withoutNames(route)));
  // The root folder's listing is the described endpoint with an empty path.
  expect(untried).toEqual(["GET /repos/:owner/:repo/contents"]);
});

test("a reply that lacks a field does not fit", async () => {
  const { api } = await stage();
  const { node_id, ...incomplete } = (await api("GET /users/owner")).body;
  const schema = { $ref: "#/components/schemas/public-user" };
  expect(departures(schema, incomplete)).toEqual([" must have required property 'node_id'"]);
});

test("the accounts of recorded installations fit our correction, and not the description", () => {
  const { examples } = recorded.find(({ name }) => name === "installation");
  const corrected = document.components.schemas.installation.properties.account;
  expect(examples).not.toEqual([]);
  for (const { installation } of examples) {
    expect(departures(corrected, installation.account)).toEqual([]);
    expect(departures(describedAccount, installation.account)).not.toEqual([]);
  }
});
