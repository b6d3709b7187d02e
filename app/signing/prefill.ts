import type { Field } from "~/agreements/fields/schemas";
import type { Actor } from "~/platform/context";
import type { Answer } from "~/signatures/answers";

type Profile = Pick<Actor, "name" | "login" | "email">;

// Whole labels only: "Employer's name" is not the signer's, and a wrong guess gets signed.
const asksForName = /^(your )?(full )?(legal )?name$/;
const asksForLogin = /^(your )?github (user ?name|login|handle|account)$/;
const asksForEmail = /^(your )?(contact )?e-?mail( address)?$/;

function fromProfile({ type, label }: Field, { name, login, email }: Profile): string | null {
  if (type !== "line" && type !== "email") return null;
  const asked = label
    .toLowerCase()
    .replace(/\(.*\)|[:*?]/g, "")
    .trim();
  if (asksForEmail.test(asked)) return email?.includes("@users.noreply.") ? null : email;
  if (asksForName.test(asked)) return name;
  return asksForLogin.test(asked) ? login : null;
}

/**
 * A form's `defaultValue.fields`: the signer's `earlier` answers, else what their profile says.
 * Boxes and dates are never filled in, since they assert something anew.
 */
export function prefillAnswers(
  fields: Field[],
  profile: Profile | null,
  earlier: Answer[] = [],
): Record<string, string> {
  const fillable = fields.filter(
    ({ enabled, type }) => enabled && type !== "checkbox" && type !== "date",
  );
  return Object.fromEntries(
    fillable.flatMap((field) => {
      const before = earlier.find(({ key, label }) => key === field.key && label === field.label);
      const value = before?.value ?? (profile && fromProfile(field, profile));
      return typeof value === "string" ? [[field.key, value]] : [];
    }),
  );
}
