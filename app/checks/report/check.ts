import type { CheckReport } from "~/github/check-runs.server";
import type { Evaluation } from "../evaluate.server";
import type { PersonVerdict } from "../verdict";
import { askOpenerToSign, describeBlock, describeOverride, describePeople } from "./markdown";

/** GitHub refuses a summary over 65,535 bytes. Lists share this; the rest is fixed text. */
const LIST_BYTES = 44_000;
const PULL_REQUESTS_SHOWN = 5;

function listUnder(heading: string, people: PersonVerdict[], bytes: number): string | null {
  return people.length > 0 ? `### ${heading}\n\n${describePeople(people, bytes)}` : null;
}

function identityOf({ accountId, appearances: [{ email, name }] }: PersonVerdict): number | string {
  return accountId ?? (email || name);
}

function describe(evaluation: Evaluation, bytes: number): string {
  const { people, blockers, passes, signingUrl } = evaluation;
  const blocking = new Set(blockers.map(identityOf));
  const covered = people.filter((person) => person.covered);
  const excused = people.filter((person) => !person.covered && !blocking.has(identityOf(person)));
  const share = bytes / 3;
  const opening = passes
    ? [
        describeOverride(evaluation) ?? `Everyone is covered by [the agreement](${signingUrl}).`,
        listUnder("Not covered", excused, 2 * share),
      ]
    : [
        askOpenerToSign(evaluation) ??
          `### Still needed\n\n${describeBlock(evaluation, excused.length > 0 ? share : 2 * share)}`,
        listUnder("Passed by the override", excused, share),
      ];
  return [...opening, listUnder("Covered", covered, share)].filter(Boolean).join("\n\n");
}

function titleOf(evaluations: Evaluation[]): string {
  const failing = evaluations.filter(({ passes }) => !passes);
  if (failing.length === 0) {
    const isOverridden = evaluations.some(({ override }) => override);
    return isOverridden ? "Overridden by a maintainer" : "Everyone is covered";
  }
  if (failing.every(askOpenerToSign)) return "Please sign the Contributor License Agreement";
  const count = new Set(failing.flatMap(({ blockers }) => blockers.map(identityOf))).size;
  if (count === 0) return "The commits could not all be read";
  return count === 1 ? "1 person is not covered yet" : `${count} people are not covered yet`;
}

/**
 * The check for one commit: the strictest verdict of the pull requests that have it as their head,
 * or that its merge group holds. Null when none of them is open.
 */
export function reportCheck(evaluations: Evaluation[]): CheckReport | null {
  const ordered = evaluations.toSorted((a, b) => Number(a.passes) - Number(b.passes));
  if (!ordered[0]) return null;
  const { passes, agreement, signingUrl: detailsUrl } = ordered[0];
  if (!agreement) {
    const summary = "This repository no longer has an agreement, so nobody needs to sign.";
    return { conclusion: "success", title: "No agreement is required", summary, detailsUrl };
  }

  const shown = ordered.slice(0, PULL_REQUESTS_SHOWN);
  const sections = shown.map((evaluation) => {
    const heading =
      ordered.length > 1 ? `## Pull request #${evaluation.pullRequest.number}\n\n` : "";
    return heading + describe(evaluation, LIST_BYTES / shown.length);
  });
  if (ordered.length > 1) {
    sections.unshift(
      `${ordered.length} pull requests share this commit, so its check passes only if all of them pass.`,
    );
  }
  return {
    conclusion: passes ? "success" : "failure",
    title: titleOf(ordered),
    summary: sections.join("\n\n"),
    detailsUrl,
  };
}
