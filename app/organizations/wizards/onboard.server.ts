import { sql } from "kysely";
import * as v from "valibot";
import { ACCOUNT_WIDE, groupAddress } from "~/agreements/agreement";
import { starterFields } from "~/agreements/fields/schemas";
import { agreementText, type NewAgreement } from "~/agreements/schemas";
import { templates } from "~/agreements/templates";
import type { Context } from "~/platform/context";
import { invalidField, Refusal } from "~/platform/refusal";
import { line } from "~/platform/schemas";
import { renderMarkdown } from "~/ui/markdown.server";
import { selectAgreementsInView } from "../dashboard/agreements.server";
import { selectRows } from "../dashboard/repository-rows.server";
import { requireManagingView } from "../dashboard/view.server";
import { checkAnswer, offer, pickerEntries } from "./run-wizard.server";
import type { Choices } from "./wizard-form";

const typed = v.optional(v.string());

export const onboardAnswersSchema = v.object({
  ...pickerEntries,
  scope: typed,
  groupName: typed,
  template: typed,
  projectName: typed,
  corporate: typed,
  companiesNeedApproval: typed,
  text: typed,
});

export type OnboardAnswers = v.InferOutput<typeof onboardAnswersSchema>;

/** A repository that has neither its own agreement nor a group's. */
type Candidate = { id: number; name: string; isGoverned: boolean };

/** What is there before the wizard changes anything. */
export type Ground = {
  login: string;
  candidates: Candidate[];
  takenAddresses: string[];
  /** False for a repository's admin, who publishes for one repository at a time. */
  hasRole: boolean;
};

export type OnboardScreen = { login: string; answers: OnboardAnswers } & (
  | { step: 0; choices: Choices; offersAll: boolean; offersGroup: boolean }
  | { step: 1; isGroup: boolean; texts: Choices["options"] }
  | { step: 2; review: Review }
);

type Review = {
  title: string;
  isAccountWide: boolean;
  repositories: string[];
  /** Those among them that the account-wide agreement governs so far. */
  replacing: number;
  texts: { title: string; html: string }[];
  fields: string[];
};

export async function surveyGround(context: Context, owner: string): Promise<Ground> {
  const view = await requireManagingView(context, owner);
  const { login } = view.tenant;
  if (!view.isInstalled) {
    throw new Refusal("conflict", `The App is not active on ${login}. Repair that first.`);
  }
  const agreements = await selectAgreementsInView(context, {
    ...view,
    repositoryIds: null,
  }).execute();
  const accountWideId = agreements.find(({ scope }) => scope === "account")?.id;
  const rows = await selectRows(context, view)
    .where("archived", "=", false)
    .orderBy(sql`lower(name)`)
    .execute();
  return {
    login,
    hasRole: view.role !== null,
    takenAddresses: agreements.map(({ repo }) => repo),
    candidates: rows
      .filter(({ agreementId }) => agreementId === null || agreementId === accountWideId)
      .map(({ id, name, agreementId }) => ({ id, name, isGoverned: agreementId !== null })),
  };
}

function offersAll({ hasRole, takenAddresses }: Ground): boolean {
  return hasRole && !takenAddresses.includes(ACCOUNT_WIDE);
}

export function firstAnswers(ground: Ground, repositoryId: number | undefined): OnboardAnswers {
  const named = ground.candidates.find(({ id }) => id === repositoryId);
  return {
    scope: !named && offersAll(ground) ? "all" : "chosen",
    chosen: named ? [String(named.id)] : [],
    template: "individual",
    companiesNeedApproval: "on",
    projectName: named?.name ?? ground.login,
  };
}

/** The repositories that were chosen; null for the whole account. */
export function checkRepositories(ground: Ground, answers: OnboardAnswers): Candidate[] | null {
  if (answers.scope === "all") {
    if (offersAll(ground)) return null;
    throw invalidField(
      "chosen",
      "The whole account already has an agreement, or you may not publish one for it. Choose repositories instead.",
    );
  }
  const ticked = new Set(answers.chosen);
  const chosen = ground.candidates.filter(({ id }) => ticked.has(String(id)));
  if (ticked.size === 0) throw invalidField("chosen", "Choose at least one repository.");
  if (chosen.length < ticked.size) {
    throw invalidField(
      "chosen",
      "A repository that you chose now has an agreement, or the App has lost access to it. Check your choice.",
    );
  }
  if (chosen.length > 1 && !ground.hasRole) {
    throw invalidField(
      "chosen",
      "Choose one repository. Only the organisation's owners and admins can make a group.",
    );
  }
  return chosen;
}

function freeGroupAddress(name: string, taken: string[]): string {
  // Shortened, so that a number still fits after it.
  const wanted = groupAddress(name).slice(0, 41).replace(/-$/, "");
  for (let attempt = 1; ; attempt++) {
    const address = attempt === 1 ? wanted : `${wanted}-${attempt}`;
    if (!taken.includes(address)) return address;
  }
}

function fill(templateId: string | undefined, projectName: string | undefined): string {
  const template = templates.find(({ id }) => id === templateId);
  if (!template) throw invalidField("template", "Choose a text.");
  return template.fill(checkAnswer("projectName", line("the project's name", 100), projectName));
}

/** What Confirm publishes. */
export function planAgreement(ground: Ground, answers: OnboardAnswers): NewAgreement {
  const names = checkRepositories(ground, answers)?.map(({ name }) => name) ?? [];
  const name =
    names.length > 1
      ? checkAnswer("groupName", line("the group's name", 100), answers.groupName)
      : undefined;
  const { template, projectName, corporate } = answers;
  return {
    owner: ground.login,
    repo: name ? freeGroupAddress(name, ground.takenAddresses) : (names[0] ?? ACCOUNT_WIDE),
    ...(name && { name, repositories: names }),
    text:
      template === "own"
        ? checkAnswer("text", agreementText, answers.text)
        : fill(template, projectName),
    fields: starterFields,
    ...(corporate && {
      corporateText: fill("corporate", projectName),
      companiesNeedApproval: Boolean(answers.companiesNeedApproval),
    }),
  };
}

function review(ground: Ground, answers: OnboardAnswers): Review {
  const { owner, repo, name, text, corporateText } = planAgreement(ground, answers);
  const chosen = checkRepositories(ground, answers);
  const repositories = chosen ?? ground.candidates;
  const texts = [
    { title: "The text that people sign", text },
    { title: "The text that companies sign", text: corporateText },
  ];
  return {
    title: name ?? (chosen ? `${owner}/${repo}` : owner),
    isAccountWide: chosen === null,
    repositories: repositories.map((repository) => repository.name),
    replacing: repositories.filter(({ isGoverned }) => isGoverned).length,
    texts: texts.flatMap(({ title, text }) => (text ? { title, html: renderMarkdown(text) } : [])),
    fields: starterFields.map(({ label, required }) => `${label}${required ? "" : " (optional)"}`),
  };
}

export function showOnboardStep(
  ground: Ground,
  answers: OnboardAnswers,
  step: number,
): OnboardScreen {
  const common = { login: ground.login, answers };
  if (step === 2) return { ...common, step, review: review(ground, answers) };
  if (step === 1) {
    const texts = templates
      .filter(({ kind }) => kind === "individual")
      .map(({ id, title, description }) => ({ value: id, label: title, hint: description }));
    const isGroup = (checkRepositories(ground, answers)?.length ?? 0) > 1;
    return { ...common, step, isGroup, texts };
  }
  const options = ground.candidates.map(({ id, name, isGoverned }) => ({
    value: String(id),
    label: name,
    hint: isGoverned ? "Under the account-wide agreement so far." : undefined,
  }));
  const offers = { offersAll: offersAll(ground), offersGroup: ground.hasRole };
  return { ...common, step: 0, choices: offer(options, answers), ...offers };
}
