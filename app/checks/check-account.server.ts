import { setTimeout as sleep } from "node:timers/promises";
import { requireActor } from "~/access/actor";
import { readAgreement, rightsOver } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import type { GitHub } from "~/github/client.server";
import { lookUpAccount, vacateLogin } from "~/installations/accounts.server";
import type { Context } from "~/platform/context";
import { spend } from "~/platform/rate-limits.server";
import { nullIfRefused, Refusal } from "~/platform/refusal";
import { loadLoginCoverage } from "./coverage.server";
import { findLoginHolder } from "./login-holders.server";
import { asOpener, decide, withoutUntold, type Coverage, type Reason } from "./verdict";

/** How long GitHub's answer about a login stands, and the longest that a caller waits for one. */
const FRESH_MS = 3_000;

/** Look-ups an hour that an organisation pays for, of a quota of at least 5,000. */
const BUDGETS = { maintainers: 1_000, eachOutsider: 60, allOutsiders: 300 };

/** What one process remembers: the look-ups just made, and the callers whose budget is spent. */
type Memory = { recent: Map<string, Promise<void>>; spent: Set<string> };

const memories = new WeakMap<GitHub, Memory>();

async function spendBudget(
  context: Context,
  tenantId: number,
  isMaintainer: boolean,
): Promise<void> {
  const take = (who: string | number, points: number): Promise<void> =>
    spend(context, { name: "login-look-up", key: `${tenantId}:${who}`, points, seconds: 3_600 });
  if (isMaintainer) return take("maintainers", BUDGETS.maintainers);
  await take(requireActor(context).userId, BUDGETS.eachOutsider);
  await take("outsiders", BUDGETS.allOutsiders);
}

async function askGitHub(context: Context, agreement: Agreement, login: string): Promise<void> {
  if (await lookUpAccount(context, agreement.accountId, login)) return;
  // Only logins that we knew are noted, so that guessing cannot fill the table.
  const holder = await findLoginHolder(context, login, agreement.id);
  if (holder !== null) await vacateLogin(context, login);
}

/** Brings what we know of a login up to date, if GitHub can be asked. If not, that stands. */
async function refreshLogin(
  context: Context,
  agreement: Agreement,
  login: string,
  isMaintainer: boolean,
): Promise<void> {
  const memory = memories.get(context.github) ?? { recent: new Map(), spent: new Set() };
  memories.set(context.github, memory);
  const name = login.toLowerCase();
  const caller = `${agreement.accountId}:${requireActor(context).userId}`;

  async function refresh(): Promise<void> {
    try {
      await spendBudget(context, agreement.accountId, isMaintainer);
      await askGitHub(context, agreement, login);
    } catch (error) {
      if (!(error instanceof Refusal)) context.log.warn({ err: error }, "login look-up failed");
      else if (error.code === "rate_limited") {
        memory.recent.delete(name);
        memory.spent.add(caller);
        setTimeout(() => memory.spent.delete(caller), FRESH_MS).unref();
      }
    }
  }

  if (!memory.recent.has(name) && !memory.spent.has(caller)) {
    const stale = sleep(FRESH_MS, undefined, { ref: false }).then(
      () => void memory.recent.delete(name),
    );
    memory.recent.set(name, Promise.race([refresh(), stale]));
  }
  await memory.recent.get(name);
}

export type AccountCheck = { covered: boolean; reason: Reason | "covered" };

/** The reasons that say nothing of whom someone works for, or what they are a member of. */
const publicReasons: AccountCheck["reason"][] = ["bot", "bot_not_exempt", "text_changed"];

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
  const { actor } = context;
  const isMaintainer = (await rightsOver(context, agreement).catch(nullIfRefused)) !== null;
  if (actor) await refreshLogin(context, agreement, login, isMaintainer);

  const { accountId, coverage } = await loadLoginCoverage(context, agreement, login);
  const isSelf = accountId !== null && accountId === actor?.accountId;
  const facts = accountId === null || isSelf ? coverage : withoutUntold(coverage, accountId);
  const { covered, reason } = decideLogin(facts, login, accountId);
  if (isMaintainer || isSelf || publicReasons.includes(reason)) return { covered, reason };
  return { covered, reason: covered ? "covered" : "not_signed" };
}
