import fc from "fast-check";

/** acme's repository that starts public, its private one, and the rival's public one. */
const project = fc.constantFrom("widget", "widget", "gizmo", "vault");
const outsider = fc.constantFrom("stranger", "rival");
const flag = fc.boolean();

const step = (weight, act, ...values) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(act), ...values),
});

const byOutsiders = [
  step(1, "visit", outsider, project),
  step(2, "sign", outsider, project),
  step(4, "signForCompany", outsider, project),
  step(1, "askOwnSignatory", outsider, project),
  step(1, "inviteOwnManager", outsider),
  step(4, "list", outsider, fc.constantFrom("domain", "email", "organization")),
  step(1, "approveCompanies"),
  step(2, "nameCoAuthor", outsider, project),
  step(1, "askErasure", outsider, project),
];

const byAcme = [
  step(4, "goPrivate", project),
  step(1, "goPublic", project),
  step(4, "rename", project),
  step(1, "retitle", project),
  step(3, "publish", project, fc.constantFrom("corporate", "individual"), flag),
  step(1, "contribute", project),
  step(1, "importFile", project),
  step(1, "signForSupplier", project),
  step(1, "invite"),
  step(1, "exclude", project),
  step(1, "revokeAll", project),
  step(1, "answerErasures", project, flag),
  step(1, "group", project, flag),
  step(1, "transfer", project),
  step(1, "moveOnGitHub", project),
];

const some = (choices, maxLength) => fc.array(fc.oneof(...choices), { maxLength, size: "max" });

/** Outsiders get a start, since most leaks need a foothold from the public days. */
export const steps = fc
  .tuple(some(byOutsiders, 10), some([...byAcme, ...byOutsiders], 30))
  .map((parts) => parts.flat());
