import { createHmac, randomUUID } from "node:crypto";
import recorded from "@octokit/webhooks-examples";
import { expect, test } from "vitest";
import { startProject } from "../../../test/project";
import { handlers } from "./handlers.server";

const examples = recorded.flatMap(({ name, examples }) =>
  examples.map((payload) => ({ event: name, payload })),
);

/** Posts each, and gives the stored outcomes in the same order. */
async function deliver(app, deliveries) {
  const guids = [];
  for (const { event, payload } of deliveries) {
    const body = JSON.stringify(payload);
    const signature = createHmac("sha256", app.sandbox.app.webhookSecret).update(body);
    guids.push(randomUUID());
    const response = await fetch(`${app.url}/api/webhooks/github`, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "x-github-delivery": guids.at(-1),
        "x-github-event": event,
        "x-hub-signature-256": `sha256=${signature.digest("hex")}`,
      },
      body,
    });
    expect(response.status, `${event}: ${await response.text()}`).toBe(200);
  }
  await app.drain({ retried: true });
  const rows = await app.services.db.selectFrom("deliveries").select(["guid", "outcome"]).execute();
  return guids.map((guid) => rows.find((row) => row.guid === guid).outcome);
}

test("every example is acknowledged as it stands", async () => {
  const outcomes = await deliver(await startProject(), examples);
  for (const [index, { event }] of examples.entries()) {
    const isUnused = outcomes[index] === "Ignored: this event is not used.";
    expect(outcomes[index], event).not.toBeNull();
    expect(isUnused, event).toBe(!(event in handlers));
  }
});

/** What these actions must lead to. Any other may be passed over, but not as malformed. */
const expected = [
  [/^pull_request\.(opened|reopened|synchronize|closed)$/, /^Queued a reading of #\d/],
  [/^check_(run|suite)\.rerequested$/, /^No open pull request/],
  [/^merge_group\.checks_requested$/, /^Queued the merge group/],
  [/^(installation|installation_repositories|repository)\./, /^Read the installation/],
  [/^(organization|membership|member|team)\./, /^Queued a reading of the teams/],
  [/./, /^(Queued|No open pull|Ignored: (this action|not a (branch|command)|only a re-run))/],
];

test("every example of an event that is used reaches its handler, which understands it", async () => {
  // The merge group of an example is in no queue here, which the job logs as it retries.
  const app = await startProject({ settings: { LOG_LEVEL: "fatal" } });
  const { id: installationId } = await app.github.installation("acme");
  const { id: repositoryId } = await app.github.updateRepo("acme/widget", {});
  // Only the two ids change, so that the event is about this instance. Examples that were recorded
  // from a repository's own webhook name no installation.
  const used = examples
    .filter(({ event }) => event in handlers)
    .map(({ event, payload }) => ({
      event,
      payload: {
        ...payload,
        installation: { ...payload.installation, id: installationId },
        repository: payload.repository && { ...payload.repository, id: repositoryId },
      },
    }));
  const withoutExample = Object.keys(handlers).filter(
    (name) => !used.some(({ event }) => event === name),
  );
  expect(withoutExample).toEqual(["installation_target"]);

  const outcomes = await deliver(app, used);
  for (const [index, { event, payload }] of used.entries()) {
    const name = `${event}.${payload.action}`;
    expect.soft(outcomes[index], name).toMatch(expected.find(([kind]) => kind.test(name))[1]);
  }
});
