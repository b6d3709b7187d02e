import { maskEmail } from "~/platform/mail/message";
import type { Appearance, BlockingReason, PersonVerdict, Reason } from "../verdict";

/* The words for a person's verdict, as plain text. The check, the comment and the pages share them. */

const reasons: Record<Reason, string> = {
  bot: "Exempt: a bot account",
  ai_tool: "Exempt: an AI tool",
  excluded: "Exempt: excluded by the maintainers",
  company: "Covered by a company's signature",
  signed: "Signed",
  signed_offline: "Signed on paper or in another tool",
  not_signed: "Has not signed",
  text_changed: "Signed an earlier version; the text has changed since",
  individual_signature_needed: "Listed by a company, but has not signed the individual agreement",
  acknowledgement_needed: "Listed by a company, but has not yet confirmed working for it",
  address_expired: "Listed by a company, but has not signed in here for a long time",
  sign_in_needed: "A signature is on record for an e-mail address in these commits",
  company_approval_pending: "Listed by a company whose signature awaits a maintainer's approval",
  company_text_changed:
    "Listed by a company that signed an earlier version; the text has changed since",
  ai_author: "An AI tool, which this agreement accepts only as a co-author",
  bot_not_exempt: "A bot, and this agreement does not exempt bots automatically",
  unknown_email: "This address belongs to no GitHub account",
  no_email: "No e-mail address is given, so nobody can be matched",
  deleted_account: "The account that opened this pull request was deleted",
};

const nextSteps: Record<BlockingReason, string> = {
  not_signed: "Sign the agreement.",
  text_changed: "Read what changed and sign again.",
  individual_signature_needed: "Sign the individual agreement as well.",
  acknowledgement_needed: "Confirm on the signing page that you contribute for this company.",
  address_expired:
    "Sign in on the signing page, so that your e-mail address can be checked again. You need not sign.",
  sign_in_needed:
    "Sign in once on the signing page. If that address is verified on your GitHub account, you need not sign again.",
  company_approval_pending: "Ask a maintainer to approve the company's signature.",
  company_text_changed: "Ask the company's CLA manager to have the new version signed.",
  ai_author: "Make yourself the commit's author, and name the tool in a Co-authored-by trailer.",
  bot_not_exempt: "Ask a maintainer to exclude this bot.",
  unknown_email:
    "Add the address to your GitHub account (Settings → Emails) and ask for a re-check. If it is not yours or takes no mail, change the address in the commit.",
  no_email: "Change the commit to use an e-mail address of your GitHub account.",
  deleted_account: "Ask a maintainer to override the check for this commit.",
};

/** A login where there is one. A git name can itself be an address, so it is masked too. */
export function nameOf({ login, reason, appearances: [first] }: PersonVerdict): string {
  if (login) return login;
  if (reason === "deleted_account") return "ghost";
  const name = [...first.name.replace(/[^\s<>@]+@[^\s<>@]+/g, maskEmail)].slice(0, 60).join("");
  const address = first.email && `<${[...maskEmail(first.email)].slice(0, 80).join("")}>`;
  return [name, address].filter(Boolean).join(" ") || "(no name)";
}

export function explain({ reason }: Pick<PersonVerdict, "reason">): string {
  return reasons[reason];
}

export function nextStepFor({ reason }: PersonVerdict, hasCorporateText: boolean): string {
  return reason === "not_signed" && hasCorporateText
    ? "Sign the agreement, for yourself or through your employer."
    : nextSteps[reason as BlockingReason];
}

function describeRole({ role, commitSha, commitCount }: Appearance): string {
  if (commitSha === null) return "opener of the pull request";
  const where = role === "co-author" ? "co-author (Co-authored-by trailer) in" : `${role} of`;
  const more = commitCount > 1 ? ` and ${commitCount - 1} more` : "";
  return `${where} ${commitSha.slice(0, 7)}${more}`;
}

/** Nearly every author is the committer too, so saying so tells nothing. */
function commitsOwnWork({ role, commitSha, commitCount }: Appearance, all: Appearance[]): boolean {
  const isSameWork = (other: Appearance): boolean =>
    other.role === "author" && other.commitSha === commitSha && other.commitCount === commitCount;
  return role === "committer" && all.some(isSameWork);
}

const ROLES_SHOWN = 4;

/** "opener of the pull request; author of 1a2b3c4 and 2 more". */
export function describeRoles({ appearances }: PersonVerdict): string {
  const roles = appearances.filter((one) => !commitsOwnWork(one, appearances));
  const shown = roles.slice(0, ROLES_SHOWN).map(describeRole).join("; ");
  return roles.length > ROLES_SHOWN ? `${shown}; and others` : shown;
}

/** The commands that mend the first commit whose address is at fault; null if none is. */
export function amendCommands(people: PersonVerdict[], headSha: string): string | null {
  const faulty = people.find(({ reason }) =>
    ["unknown_email", "no_email", "ai_author"].includes(reason),
  );
  const appearance = faulty?.appearances[0];
  if (!appearance?.commitSha) return null;
  const sha = appearance.commitSha.slice(0, 7);
  const amend = "git commit --amend --reset-author --no-edit";
  const rewrite = faulty?.appearances.every(({ commitSha }) => commitSha === headSha)
    ? [amend]
    : [
        `git rebase -i ${sha}^   # mark each of your commits "edit"; at each stop:`,
        `${amend} && git rebase --continue`,
      ];
  const steps =
    appearance.role === "co-author"
      ? [`git rebase -i ${sha}^   # mark ${sha} "reword", then correct the trailer`]
      : ['git config user.email "ADDRESS-LINKED-TO-YOUR-ACCOUNT"', ...rewrite];
  return [...steps, "git push --force-with-lease"].join("\n");
}
