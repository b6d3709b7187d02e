import type { Evaluation } from "../evaluate.server";
import type { PersonVerdict } from "../verdict";
import { amendCommands, describeRoles, explain, nameOf, nextStepFor } from "./people";

/** Inside a code span, text cannot mention anyone, link anywhere or change the layout. */
function literal(text: string): string {
  const inert = text
    .replace(/`/g, "'")
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, " ")
    .trim();
  return `\`${inert || " "}\``;
}

/** As many whole lines as fit in `bytes`, then a count of the rest. */
function fit(lines: string[], bytes: number): string {
  let used = 0;
  const shown = lines.filter((line) => (used += Buffer.byteLength(line) + 1) <= bytes);
  const hidden = lines.length - shown.length;
  return [...shown, ...(hidden > 0 ? [`- …and ${hidden} more.`] : [])].join("\n");
}

function describePerson(person: PersonVerdict): string {
  const company = person.companyName ? ` (${literal(person.companyName)})` : "";
  return `- ${literal(nameOf(person))}: ${explain(person)}${company}.`;
}

function describeBlocker(person: PersonVerdict, { hasCorporateText }: Evaluation): string {
  return [
    describePerson(person),
    `  - Role: ${describeRoles(person)}.`,
    `  - Next step: ${nextStepFor(person, hasCorporateText)}`,
  ].join("\n");
}

/** Who blocks a pull request and what to do about it, within `bytes` plus a fixed few lines. */
export function describeBlock(evaluation: Evaluation, bytes: number): string {
  const { problem, blockers, signingUrl } = evaluation;
  const commands = amendCommands(blockers);
  const lines = blockers.map((person) => describeBlocker(person, evaluation));
  return [
    describeOverride(evaluation),
    problem &&
      `${problem} Ask for a re-check; if that does not help, split the pull request or ask a maintainer to override the check.`,
    blockers.length > 0 && fit(lines, bytes),
    blockers.length > 0 && `**[Read and sign the agreement](${signingUrl})**`,
    commands &&
      `To link an address, add it under Settings → Emails on GitHub. To amend instead:\n\n\`\`\`sh\n${commands}\n\`\`\``,
    "To ask for a re-check, comment `/cla recheck`.",
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function describePeople(people: PersonVerdict[], bytes: number): string {
  return fit(people.map(describePerson), bytes);
}

export function describeOverride({ override, pullRequest, passes }: Evaluation): string | null {
  if (!override) return null;
  const commit = pullRequest.headSha.slice(0, 7);
  const overrode = `${literal(override.grantedBy)} overrode the check for commit ${commit}`;
  if (passes) return `${overrode}. Reason: ${literal(override.reason)}`;
  return `${overrode}, but that does not cover everything here: it holds only for the opener and the commits that they saw.`;
}
