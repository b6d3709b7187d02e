import { sql } from "kysely";
import * as v from "valibot";
import { agreementPath, type Agreement } from "~/agreements/agreement";
import { hasWiderAgreement } from "~/agreements/fragments.server";
import { getStatistics } from "~/checks/statistics.server";
import { deleteAgreement } from "~/lifecycle/delete.server";
import type { Context } from "~/platform/context";
import { invalidField, Refusal } from "~/platform/refusal";
import { selectAgreementsInView } from "../dashboard/agreements.server";
import { selectRows } from "../dashboard/repository-rows.server";
import { scopeNames } from "../dashboard/scope-names";
import { requireManagingView, type View } from "../dashboard/view.server";
import { statusOf } from "../status/read.server";
import { listRuleLinks, type RuleLinks } from "./rule-links.server";
import { offer, pickerEntries } from "./run-wizard.server";
import type { Choices } from "./wizard-form";

export const removeAnswersSchema = v.object(pickerEntries);

export type RemoveAnswers = v.InferOutput<typeof removeAnswersSchema>;

export type Removable = { view: View; agreements: Agreement[] };

/** What only a person can do afterwards, on GitHub. */
export type Chores = {
  /** Repositories that would wait for a check that no longer comes. */
  rules: RuleLinks;
  /** Set if the account has no agreement left, so that the App has nothing to do. */
  uninstallUrl: string | null;
};

type Listed = { title: string; path: string; signers: number; blocked: number };

export type RemoveScreen = { login: string; answers: RemoveAnswers } & (
  | { step: 0; choices: Choices }
  | { step: 1; agreements: Listed[] }
  | { step: 2; agreements: Listed[]; released: number; inherited: number; chores: Chores }
);

export type Removed = { login: string; removed: { title: string; path: string }[]; chores: Chores };

export async function listRemovable(context: Context, owner: string): Promise<Removable> {
  const view = await requireManagingView(context, owner);
  const agreements = await selectAgreementsInView(context, view).execute();
  return { view, agreements: agreements.sort((a, b) => a.title.localeCompare(b.title, "en")) };
}

export function checkChoice({ agreements }: Removable, answers: RemoveAnswers): Agreement[] {
  const ticked = new Set(answers.chosen);
  const chosen = agreements.filter(({ id }) => ticked.has(String(id)));
  if (ticked.size === 0) throw invalidField("chosen", "Choose at least one agreement.");
  if (chosen.length === ticked.size) return chosen;
  throw invalidField("chosen", "An agreement that you chose is no longer here. Check your choice.");
}

/** What becomes of the repositories that the chosen agreements govern. */
async function foresee(
  context: Context,
  { view, agreements }: Removable,
  chosen: Agreement[],
): Promise<{ released: number; inherited: number; chores: Chores }> {
  const ids = chosen.map(({ id }) => id);
  const isInherited = hasWiderAgreement(view.tenant.id, sql`listed.id`, ids);
  const affected = await selectRows(context, view)
    .select(isInherited.as("isInherited"))
    .where("standing", "=", "governed")
    .where(sql<boolean>`agreement_id = any(${ids}::bigint[])`)
    .orderBy(sql`lower(name)`)
    .execute();
  const released = affected.filter((row) => !row.isInherited);
  // The stored answer can be an hour old, so every repository is named; the known ones first.
  const toVisit = released
    .filter(({ archived }) => !archived)
    .sort((a, b) => Number(b.enforcement === "enforced") - Number(a.enforcement === "enforced"));
  const isLast = view.role !== null && view.isInstalled && chosen.length === agreements.length;
  return {
    released: released.length,
    inherited: affected.length - released.length,
    chores: {
      rules: listRuleLinks(context.config, view.tenant, toVisit),
      uninstallUrl: isLast ? (await statusOf(context, view)).facts.installationUrl : null,
    },
  };
}

export async function showRemoveStep(
  context: Context,
  removable: Removable,
  answers: RemoveAnswers,
  step: number,
): Promise<RemoveScreen> {
  const common = { login: removable.view.tenant.login, answers };
  if (step === 0) {
    const options = removable.agreements.map(({ id, title, scope }) => ({
      value: String(id),
      label: title,
      hint: scopeNames[scope],
    }));
    return { ...common, step, choices: offer(options, answers) };
  }
  const chosen = checkChoice(removable, answers);
  const statistics = await getStatistics(
    context,
    chosen.map(({ id }) => id),
  );
  const agreements = chosen.map((agreement) => {
    const { signers = 0, blocked = 0 } = statistics.get(agreement.id) ?? {};
    return { title: agreement.title, path: `${agreementPath(agreement)}/admin`, signers, blocked };
  });
  if (step === 1) return { ...common, step, agreements };
  return { ...common, step: 2, agreements, ...(await foresee(context, removable, chosen)) };
}

export async function removeAgreements(
  context: Context,
  removable: Removable,
  answers: RemoveAnswers,
): Promise<Removed> {
  const chosen = checkChoice(removable, answers);
  const { chores } = await foresee(context, removable, chosen);
  const removed: Removed["removed"] = [];
  for (const { owner, id, title } of chosen) {
    // By id, so that it cannot hit another agreement that has taken the name meanwhile.
    const deleted = await deleteAgreement(context, { owner, repo: `~${id}` }).catch(
      (cause: unknown) => {
        if (!(cause instanceof Refusal) || removed.length === 0) throw cause;
        const message = `Removed ${removed.length} of ${chosen.length}, then stopped at ${title}. ${cause.message}`;
        throw new Refusal(cause.code, message, { cause });
      },
    );
    removed.push({ title, path: `${agreementPath(deleted)}/admin` });
  }
  return { login: removable.view.tenant.login, removed, chores };
}
