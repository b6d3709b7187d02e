/**
 * The verdict, as docs/checks.md states it. Like all of `model/`, it is written from the docs and
 * shares no code with the product. A prediction is undefined where the docs leave it open.
 */
import { isExcluded } from "./model/agreements";
import { AI_TOOL, BOT, PEOPLE } from "./model/cast";
import { companyCovers } from "./model/lists";
import { appearancesIn, headOf } from "./model/pulls";
import { governing } from "./model/scopes";
import { hasSigned } from "./model/signatures";

/** Every reason for which someone is covered. `signed` stands for `signed_offline` too. */
export function reasonsFor(world, agreement, { person, address, role }) {
  const { exemptBots, allowAiAuthors } = agreement.settings;
  const isPerson = PEOPLE.includes(person);
  const holds = {
    bot: person === BOT && exemptBots,
    ai_tool: address === AI_TOOL && (role === "coAuthor" || allowAiAuthors),
    excluded: isPerson && isExcluded(world, agreement, person),
    company: isPerson && world.companies.some((c) => companyCovers(world, agreement, c, person)),
    signed: hasSigned(agreement, { person, address }),
  };
  return Object.keys(holds).filter((reason) => holds[reason]);
}

const all = (answers) =>
  answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;

const any = (answers) =>
  answers.includes(true) ? true : answers.includes(undefined) ? undefined : false;

function isOverridden(override, agreement, { place, person }) {
  const seen = override?.seen.find((appearance) => appearance.place === place);
  if (!seen) return false;
  // The docs do not say what is left of it once the agreement, or an address's holder, is another.
  return override.agreement === agreement && seen.person === person ? true : undefined;
}

/** Whether a pull request would pass on its own. */
export function passes(world, pull) {
  const agreement = governing(world, pull.repository);
  // When an agreement stops governing, only the checks that are open then are promised to pass.
  if (!agreement) return pull.wasClosed ? undefined : true;
  const uncovered = appearancesIn(world, pull).filter(
    (appearance) => reasonsFor(world, agreement, appearance).length === 0,
  );
  const overrides = world.overrides.filter(({ head }) => head === headOf(pull));
  const passesBy = (override) =>
    all(uncovered.map((one) => isOverridden(override, agreement, one)));
  return any([null, ...overrides].map(passesBy));
}

/** What each open pull request's check says, and why each person is covered under each agreement. */
export function predict(world) {
  const open = world.pulls.filter(({ isOpen }) => isOpen);
  const checks = open.map((pull) => {
    // A check belongs to a commit, so pull requests with one head get the strictest verdict.
    const sharing = open.filter((other) => headOf(other) === headOf(pull));
    return {
      pull: pull.label,
      passes: all(sharing.map((other) => passes(world, other))),
      isGoverned: Boolean(governing(world, pull.repository)),
      isAlone: sharing.length === 1,
    };
  });
  const people = world.agreements
    .filter(({ isDeleted }) => !isDeleted)
    .flatMap((agreement) =>
      PEOPLE.map((person) => ({
        agreement: agreement.label,
        person,
        reasons: reasonsFor(world, agreement, { person }),
      })),
    );
  return { checks, people };
}
