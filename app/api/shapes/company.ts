import * as v from "valibot";
import { requestKinds, ruleTypes } from "~/companies/schemas";
import { approvals, signatureSources } from "~/signatures/record";
import {
  described,
  flag,
  integer,
  integerOrNull,
  moment,
  momentOrNull,
  shape,
  text,
  textOrNull,
} from "./parts";

const signedStates = ["in_force", "approval_pending", "outdated", "revoked"] as const;

export const approval = described(
  v.picklist(approvals),
  "What a maintainer has said of a company's signature. An unreviewed one covers people at proved domains and those who confirm; a pending one covers nobody.",
);

const listEntries = {
  companyId: integer,
  companyName: text,
  agreementId: integer,
  state: v.picklist([...signedStates, "unsigned"]),
  signatureId: integerOrNull,
  version: textOrNull,
  signedAt: momentOrNull,
  approval: v.nullable(approval),
  entries: integer,
  waitingDomains: described(integer, "How many domains wait for a maintainer's approval."),
  hasManager: flag,
};

export const companyListShape = shape("ApprovedList", listEntries);

export const listOverviewShape = shape("ApprovedListDetails", {
  ...listEntries,
  agreement: v.object({ owner: text, repo: text, title: text, isDeleted: flag }),
  signatures: v.array(
    v.object({
      id: integer,
      state: v.picklist(signedStates),
      approval,
      version: text,
      name: textOrNull,
      title: textOrNull,
      source: v.picklist(signatureSources),
      signedAt: moment,
      revokedAt: momentOrNull,
      revokeReason: textOrNull,
    }),
  ),
  signatoryRequests: v.array(v.object({ id: integer, email: text, createdAt: moment })),
});

export const ruleShape = shape("Rule", {
  id: integer,
  type: v.picklist(ruleTypes),
  value: text,
  githubId: integerOrNull,
  state: v.picklist(["active", "awaiting_approval", "looking_up", "removed"]),
  proof: described(
    v.nullable(v.picklist(["address", "maintainer", "appointee", "import"])),
    "Why a domain counts. `appointee`: by the address of a manager whom a maintainer appointed. `import`: it came with a signature that nobody had approved.",
  ),
  publicOnly: described(flag, "True for an organisation whose private members the App cannot see."),
  createdAt: moment,
  effectiveAt: momentOrNull,
  removedAt: momentOrNull,
  note: textOrNull,
});

export const contributorShape = shape("Contributor", {
  id: described(integer, "GitHub's id for the account."),
  login: text,
  state: v.picklist([
    "covered",
    "acknowledgement_needed",
    "individual_signature_needed",
    "approval_pending",
    "outdated",
    "unsigned",
    "address_expired",
    "shut_out",
  ]),
  matchedBy: v.array(text),
  listedSince: moment,
  acknowledgedAt: momentOrNull,
});

export const managerShape = shape("Manager", {
  id: integer,
  label: text,
  hasAccepted: flag,
  agreementId: described(integerOrNull, "Set for someone who manages one agreement only."),
  createdAt: moment,
});

export const requestShape = shape("CompanyRequest", {
  id: integer,
  kind: v.picklist(requestKinds),
  state: v.picklist(["open", "approved", "refused"]),
  agreementId: integer,
  agreementTitle: text,
  who: text,
  name: textOrNull,
  email: textOrNull,
  message: textOrNull,
  createdAt: moment,
});
