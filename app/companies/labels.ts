/** "Initech, Ltd." and "initech ltd" are one name. */
export function comparableName(name: string): string {
  const folded = name.normalize("NFKC").toLowerCase();
  return folded.replace(/[\s.,'’"()\p{Pd}\p{Cf}]/gu, "") || folded;
}

export const coverageLabels = {
  covered: "Covered",
  acknowledgement_needed: "Has to confirm",
  address_expired: "Has to sign in again",
  shut_out: "Shut out",
  individual_signature_needed: "Has to sign individually",
  approval_pending: "Awaiting approval",
  outdated: "Company must sign again",
  unsigned: "Company has not signed",
} as const;

export const listStateLabels = {
  in_force: "In force",
  approval_pending: "Awaiting approval",
  outdated: "Must sign again",
  revoked: "Revoked",
  unsigned: "Not signed yet",
} as const;

export const ruleTypeLabels = {
  domain: "Domain",
  email: "Address",
  user: "GitHub user",
  organization: "GitHub organisation",
  shut_out: "GitHub user",
} as const;

/** Each completes "… asks". */
export const requestLabels = {
  listing: "to be added to the list",
  manager: "to become a CLA manager",
  signature: "the company to sign",
} as const;

/** Why a signature covers nobody until a maintainer approves it. */
export const holdReasons = {
  setting: "This agreement asks for each company's signature to be approved.",
  revocation:
    "A maintainer has revoked a signature of this company, or of one with the same name, signatory or manager.",
  signatory:
    "Its signatory has not signed for the company before, and their e-mail address does not show that they belong to it.",
  import: "It was imported, and had not been approved or names a company that was revoked here.",
} as const;
export type Hold = keyof typeof holdReasons;

/** The form's box says it, the API's `agree` means it, and the record keeps it. */
export const AUTHORITY_STATEMENT = "I have the authority to sign for this company";
