import { expect, test } from "vitest";
import { loadDescription } from "../testing/openapi";
import { by, REPO, stage } from "../testing/stage";
import { EVENT_PERMISSIONS } from "./announce";

const { document, departures } = loadDescription("@octokit/openapi-webhooks");

// This list of an App's events lacks one that GitHub sends there. A recorded payload has it:
// https://github.com/octokit/webhooks.net/pull/76
const { check_suite } = document.components.schemas["webhook-check-suite-rerequested"].properties;
check_suite.properties.app.properties.events.items.enum.push("merge_group");

test("every kind of webhook fits GitHub's description", async () => {
  const { github, api, received } = await stage();
  const commits = [by("ann")];
  await github.ping();
  const { headSha } = await github.openPull(REPO, { opener: "ann", commits });
  await api(`POST /repos/${REPO}/check-runs`, {
    name: "CLA",
    head_sha: headSha,
    conclusion: "failure",
  });
  await github.rerun(REPO, 1);
  await github.rerun(REPO, 1, { suite: true });
  const comment = (await api(`POST /repos/${REPO}/issues/1/comments`, { body: "Sign" })).body;
  await api(`PATCH /repos/${REPO}/issues/comments/${comment.id}`, { body: "Signed" });
  await github.deleteComment(REPO, comment.id);
  await github.push(REPO, 1, { commits, force: true });
  await github.updatePull(REPO, 1, { draft: true, base: "release" });
  await github.updatePull(REPO, 1, { draft: false, state: "closed" });
  await github.reopenPull(REPO, 1);
  await github.enqueue(REPO, 1);
  await github.mergePull(REPO, 1);
  await github.setCollaborator(REPO, "ann", "read");
  await github.setCollaborator(REPO, "ann", "admin");
  await github.removeCollaborator(REPO, "ann");
  await github.setTeam("acme", "core", { members: ["bob"] });
  await github.setTeam("acme", "core", { slug: "kernel" });
  await github.removeMember("acme", "bob");
  await github.deleteTeam("acme", "kernel");
  await github.updateRepo(REPO, { name: "gadgets", private: true, archived: true });
  await github.updateRepo(REPO, { private: false, archived: false });
  await github.createRepo({ owner: "ann", name: "notes" });
  await github.updateRepo("ann/notes", { owner: "acme" });
  await github.updateUser("ann", { login: "anne" });
  await github.deleteRepo("acme/notes");
  await github.suspend("acme");
  await github.unsuspend("acme");
  await github.acceptPermissions("acme");
  await github.updateOrg("acme", { login: "acme-inc" });
  await github.deleteOrg("acme-inc");
  await github.settle();

  for (const { name, payload } of received) {
    const { requestBody } = document.webhooks[name.replace(/[._]/g, "-")].post;
    expect
      .soft(departures(requestBody.content["application/json"].schema, payload), name)
      .toEqual([]);
  }
  expect(new Set(received.map(({ headers }) => headers["x-github-event"]))).toEqual(
    new Set([
      ...Object.keys(EVENT_PERMISSIONS),
      "installation",
      "installation_repositories",
      "ping",
    ]),
  );
});
