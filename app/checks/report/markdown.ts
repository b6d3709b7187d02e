import type { Evaluation } from "../evaluate.server";
import type { PersonVerdict, Reason } from "../verdict";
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

function isOpener({ appearances }: PersonVerdict): boolean {
  return appearances.some(({ role }) => role === "opener");
}

/** The opener knows why they are asked; anyone else is told which commit names them. */
function describeBlocker(person: PersonVerdict, { hasCorporateText }: Evaluation): string {
  return [
    describePerson(person),
    !isOpener(person) && `  - Role: ${describeRoles(person)}.`,
    `  - Next step: ${nextStepFor(person, hasCorporateText)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** The usual case in one sentence: all that is missing is the opener's own signature. */
export function askOpenerToSign(evaluation: Evaluation): string | null {
  const { blockers, problem, override, hasCorporateText, signingUrl } = evaluation;
  const [person, ...others] = blockers;
  if (!person || !isOpener(person) || others.length > 0 || problem || override) return null;
  const thanks = `Thank you for your pull request, ${literal(nameOf(person))}!`;
  if (person.reason === "text_changed") {
    return `${thanks} The Contributor License Agreement has changed since you signed it, so please **[read what changed and sign again](${signingUrl})**.`;
  }
  if (person.reason !== "not_signed") return null;
  const how = hasCorporateText ? ", for yourself or through your employer" : "";
  return `${thanks} Before it can be merged, please **[sign the Contributor License Agreement](${signingUrl})**${how}.`;
}

function linkToSigningPage({ blockers, signingUrl }: Evaluation): string {
  const signing: Reason[] = ["not_signed", "text_changed", "individual_signature_needed"];
  const mustSign = blockers.some(({ reason }) => signing.includes(reason));
  return `**[${mustSign ? "Read and sign the agreement" : "Open the signing page"}](${signingUrl})**`;
}

/** Who blocks a pull request and what to do about it, within `bytes` plus a fixed few lines. */
export function describeBlock(evaluation: Evaluation, bytes: number): string {
  const { problem, blockers } = evaluation;
  const commands = amendCommands(blockers, evaluation.pullRequest.headSha);
  const lines = blockers.map((person) => describeBlocker(person, evaluation));
  // Any other remedy reaches us by itself, as a signature, a setting or a push.
  const needsRecheck = problem || blockers.some(({ reason }) => reason === "unknown_email");
  return [
    describeOverride(evaluation),
    problem &&
      `${problem} Ask for a re-check; if that does not help, split the pull request or ask a maintainer to override the check.`,
    blockers.length > 0 && fit(lines, bytes),
    blockers.length > 0 && linkToSigningPage(evaluation),
    commands && `To change the commit:\n\n\`\`\`sh\n${commands}\n\`\`\``,
    needsRecheck && "To ask for a re-check, comment `/cla recheck`.",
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
  return `${overrode}, but that does not cover everything here. An override applies only to the opener and the commits that the pull request had at the time.`;
}
