import { readFileSync } from "node:fs";

/** The folder whose code writes each table. ESLint holds all others to it. */
const owners = {
  "app/agreements": [
    "agreements",
    "agreementFields",
    "agreementRepositories",
    "agreementVersions",
    "exclusions",
    "governance",
  ],
  "app/audit": ["auditEvents"],
  "app/access": [
    "apiKeys",
    "emailLinks",
    "invitations",
    "memberships",
    "sessions",
    "users",
    "verifiedEmails",
  ],
  "app/checks": [
    "agreementStatistics",
    "awaitedChecks",
    "checkRuns",
    "commentPaces",
    "deliveries",
    "installationSweeps",
    "lostDeliveries",
    "mergeGroups",
    "overrides",
    "pullRequestPeople",
    "pullRequests",
    "verdictChanges",
  ],
  "app/companies": [
    "acknowledgements",
    "approvedLists",
    "approvedRules",
    "companies",
    "companyManagers",
    "companyRequests",
    "listManagers",
    "ruleMatches",
    "signatoryRequests",
    "unapprovedSignatures",
    "unprovedSignatories",
  ],
  // Of `installations`, only the quota and the pause.
  "app/github": ["githubApp", "githubPages", "installations"],
  "app/installations": [
    "accounts",
    "activeInstallations",
    "allowedAccounts",
    "allowedLogins",
    "formerLogins",
    "formerRepositoryNames",
    "githubRights",
    "installations",
    "instanceSettings",
    "repositories",
    "rosterMembers",
    "rosters",
    "vacatedLogins",
  ],
  "app/imports": ["importLogins", "imports", "skippedRows"],
  "app/instance": ["setupTokens"],
  "app/lifecycle": [
    "agreementTransfers",
    "formerAgreementAddresses",
    "formerHoldings",
    "keptSignatures",
  ],
  "app/organizations": ["branchRequirements", "organizationStatuses"],
  "app/platform": ["rateLimits"],
  "app/privacy": ["erasureRequests"],
  "app/signatures": [
    "digestKeys",
    "mailSubscriptions",
    "pendingNotices",
    "receiptKeys",
    "receipts",
    "signatures",
  ],
  // Of `instanceSettings`, only the time of the last sweep.
  jobs: ["instanceSettings", "workers"],
};

/** Other folders' tables that a folder writes, because the change is its job. */
const alsoWrites = {
  // Only the sweep's own progress.
  "app/checks": ["instanceSettings"],
  "app/lifecycle": ["agreements", "agreementRepositories", "agreementVersions"],
  "app/privacy": ["imports", "signatures"],
  "app/records": ["pendingNotices", "signatures"],
};

/** Other folders' tables that a folder's queries join. */
const alsoReads = {
  "app/agreements": ["formerAgreementAddresses", "formerHoldings"],
  "app/audit-viewer": ["auditEvents"],
  "app/checks": ["vacatedLogins"],
  "app/companies": ["pullRequests"],
  "app/imports": ["approvedRules", "erasureRequests", "keptSignatures", "signatures"],
  "app/lifecycle": ["signatures"],
  "app/organizations": ["memberships"],
  "app/privacy": ["mailSubscriptions"],
  "app/records": ["keptSignatures", "mailSubscriptions"],
  "app/signatures": ["unapprovedSignatures"],
  "app/signing": ["companyRequests", "signatoryRequests"],
};

/** What the other tables' ids stand for, so that any query may join them. */
const readByAll = [
  "accounts",
  "activeInstallations",
  "agreements",
  "agreementVersions",
  "companies",
  "governance",
  "repositories",
  "workers",
];

const schema = readFileSync(new URL("../db/schema.ts", import.meta.url), "utf8");
const tables = schema.split("export interface DB ")[1].match(/\w+(?=:)/g);

/** Finds the tables after one of Kysely's `methods`, or after one of the `words` in SQL. */
function usesOf(names, methods, words, message) {
  const inSql = names.map((name) => name.replace(/[A-Z]/g, "_$&").toLowerCase());
  return [
    `CallExpression[callee.property.name=/^(${methods})$/] > Literal:first-child[value=/^(${names.join("|")})( |$)/]`,
    `TaggedTemplateExpression[tag.name="sql"] TemplateElement[value.raw=/\\b(${words})\\s+(${inSql.join("|")})\\b/]`,
  ].map((selector) => ({ selector, message: `${message} See lint/table-owners.js.` }));
}

/** A table without an owner is foreign everywhere, so a new one has to be given one. */
function keepTo(folder, files = [`${folder}/**`]) {
  const own = [owners[folder] ?? [], alsoWrites[folder] ?? []].flat();
  const open = [...readByAll, ...(alsoReads[folder] ?? [])];
  const foreign = tables.filter((table) => !own.includes(table));
  const closed = foreign.filter((table) => !open.includes(table));
  const unsignable =
    folder === "app/signatures"
      ? []
      : usesOf(["signatures"], "insertInto", "into", "Call writeSignature, the one writer.");
  const restrictions = [
    ...unsignable,
    ...usesOf(
      foreign,
      "insertInto|updateTable|deleteFrom",
      "into|update|delete from",
      "Only a table's owner writes it.",
    ),
    ...usesOf(
      closed,
      "selectFrom|\\w+Join|using|from",
      "from|join|using",
      "Read this table through its owner's functions or fragments.",
    ),
  ];
  return { files, rules: { "no-restricted-syntax": ["error", ...restrictions] } };
}

/** ESLint's configuration for each folder. */
export const tableRules = [
  keepTo(null, ["{app,server}/**"]),
  ...Object.keys({ ...owners, ...alsoReads }).map((folder) => keepTo(folder)),
];
