import { readAgreement, standingIn } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { createBatcher } from "~/platform/batch.server";
import type { Context } from "~/platform/context";
import { nullIfRefused } from "~/platform/refusal";
import { loadLoginCoverage } from "./coverage.server";
import { refreshLogin } from "./refresh-login.server";
import { asOpener, decide, withoutUntold, type Coverage, type Reason } from "./verdict";

export type AccountCheck = { covered: boolean; reason: Reason | "covered" };

/** The reasons that say nothing of whom someone works for, or what they are a member of. */
const publicReasons: AccountCheck["reason"][] = ["bot", "bot_not_exempt", "text_changed"];

/** Requests hold the same `Agreement` object only if they saw the same state of one database. */
const together = createBatcher<Agreement, string, AccountCheck>();

/** The rules that need no more than a login, for an account that we have never seen. */
function decideByLogin({ exemptBots, matchesPattern }: Coverage, login: string): AccountCheck {
  const isBot = login.toLowerCase().endsWith("[bot]");
  if (isBot && exemptBots) return { covered: true, reason: "bot" };
  if (matchesPattern(login)) return { covered: true, reason: "excluded" };
  return { covered: false, reason: isBot ? "bot_not_exempt" : "not_signed" };
}

function decideLogin(coverage: Coverage, login: string, accountId: number | null): AccountCheck {
  const [verdict] = accountId === null ? [] : decide([asOpener(accountId)], coverage);
  if (!verdict) return decideByLogin(coverage, login);
  const { covered, reason } = verdict;
  if (verdict.login !== null) return { covered, reason };
  // An account that is known only from an import was decided without its login.
  const byLogin = decideByLogin(coverage, login);
  return byLogin.covered ? byLogin : { covered, reason };
}

async function checkAccounts(
  context: Context,
  agreement: Agreement,
  logins: string[],
): Promise<AccountCheck[]> {
  const { actor } = context;
  const isMaintainer = (await standingIn(context, agreement).catch(nullIfRefused)) !== null;
  if (actor)
    for (const login of logins) await refreshLogin(context, agreement, login, isMaintainer);

  const { holders, coverage } = await loadLoginCoverage(context, agreement, logins);
  return logins.map((login, index) => {
    const accountId = holders[index] ?? null;
    const isSelf = accountId !== null && accountId === actor?.accountId;
    const facts = accountId === null || isSelf ? coverage : withoutUntold(coverage, accountId);
    const { covered, reason } = decideLogin(facts, login, accountId);
    if (isMaintainer || isSelf || publicReasons.includes(reason)) return { covered, reason };
    return { covered, reason: covered ? "covered" : "not_signed" };
  });
}

/**
 * What the check would say if `login` opened a pull request. GitHub is asked who holds the login
 * only for a caller who is signed in. The exact reason is for maintainers and the person: if
 * others saw `signed`, its absence would give away a private member or an employee.
 */
export async function checkAccount(
  context: Context,
  address: AgreementAddress,
  login: string,
): Promise<AccountCheck> {
  const { agreement } = await readAgreement(context, address);
  const check = (logins: string[]): Promise<AccountCheck[]> =>
    checkAccounts(context, agreement, logins);
  if (context.actor) return (await check([login]))[0] as AccountCheck;
  // Anonymous callers are all alike, and many logins take no more queries than one.
  return together(agreement, login, check);
}
