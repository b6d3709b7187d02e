import * as v from "valibot";
import type { ListKey } from "~/companies/access.server";
import { addRules, listRules, removeRule } from "~/companies/lists/rules.server";
import { getListOverview, listCompanyAgreements } from "~/companies/overview.server";
import { newRulesSchema, ruleQuerySchema, searchQuerySchema } from "~/companies/schemas";
import { withdrawSignatoryRequest } from "~/companies/signing/signatory.server";
import { fileResponse } from "~/platform/download.server";
import { CSV_CONTENT_TYPE } from "~/platform/spreadsheet";
import { exportContributors, listContributors } from "~/records/contributors.server";
import { endpoint, type Resource } from "../endpoint";
import { pageOf, pageQuery } from "../paging";
import { COMPANY, LIST } from "../path-parameters";
import { file, one, paged } from "../replies";
import {
  companyListShape,
  contributorShape,
  listOverviewShape,
  ruleShape,
} from "../shapes/company";
import { removed, removedShape } from "../shapes/parts";

/** Operations spread the key into their queries, so it holds no other parameter. */
function keyOf({ companyId, agreementId }: ListKey): ListKey {
  return { companyId, agreementId };
}

export const approvedLists: Resource = {
  name: "Approved lists",
  description:
    "A company's list under one agreement. Its managers change it, and the agreement's maintainers can read it.",
  endpoints: [
    endpoint({
      id: "listCompanyAgreements",
      method: "GET",
      path: `${COMPANY}/agreements`,
      summary: "List a company's agreements",
      query: pageQuery,
      reply: paged(companyListShape),
      async handle({ context, params, query }) {
        const lists = await listCompanyAgreements(context, params.companyId);
        return pageOf(
          lists.map((list) => ({ ...list, id: list.agreementId })),
          query,
        );
      },
    }),
    endpoint({
      id: "getApprovedList",
      method: "GET",
      path: LIST,
      summary: "Read where a company stands under an agreement",
      reply: one(listOverviewShape),
      handle: ({ context, params }) => getListOverview(context, keyOf(params)),
    }),
    endpoint({
      id: "listRules",
      method: "GET",
      path: `${LIST}/rules`,
      summary: "List its entries",
      query: ruleQuerySchema,
      reply: paged(ruleShape),
      handle: ({ context, params, query }) => listRules(context, keyOf(params), query),
    }),
    endpoint({
      id: "addRules",
      method: "POST",
      path: `${LIST}/rules`,
      summary: "Add entries",
      description:
        "All or none. The reply holds those that are new. `shut_out` takes logins, which the company then does not cover whatever else matches them.",
      body: newRulesSchema,
      reply: one(v.array(ruleShape), 201),
      handle: ({ context, params, body }) => addRules(context, keyOf(params), body),
    }),
    endpoint({
      id: "removeRule",
      method: "DELETE",
      path: `${LIST}/rules/:id`,
      summary: "Remove an entry",
      reply: one(removedShape),
      async handle({ context, params }) {
        await removeRule(context, keyOf(params), params.id);
        return removed(params.id);
      },
    }),
    endpoint({
      id: "listContributors",
      method: "GET",
      path: `${LIST}/contributors`,
      summary: "List the accounts that it matches",
      description: "Only those who have themselves done something under this agreement.",
      query: searchQuerySchema,
      reply: paged(contributorShape),
      handle: ({ context, params, query }) => listContributors(context, keyOf(params), query),
    }),
    endpoint({
      id: "exportContributors",
      method: "GET",
      path: `${LIST}/contributors.csv`,
      summary: "Export those accounts as CSV",
      reply: file("text/csv"),
      handle: async ({ context, params }) =>
        fileResponse({
          filename: "covered-contributors.csv",
          contentType: CSV_CONTENT_TYPE,
          content: await exportContributors(context, keyOf(params)),
        }),
    }),
    endpoint({
      id: "withdrawSignatoryRequest",
      method: "DELETE",
      path: `${LIST}/signatory-requests/:id`,
      summary: "Withdraw a request to sign",
      reply: one(removedShape),
      async handle({ context, params }) {
        await withdrawSignatoryRequest(context, keyOf(params), params.id);
        return removed(params.id);
      },
    }),
  ],
};
