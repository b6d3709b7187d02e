import * as v from "valibot";
import { decideDomain } from "~/companies/lists/decide-domain.server";
import { appointManager } from "~/companies/managers/appoint.server";
import { listAgreementCompanies } from "~/companies/overview.server";
import { askCompany } from "~/companies/requests/requests.server";
import {
  appointmentSchema,
  companyRequestSchema,
  decisionSchema,
  paperSignatureSchema,
  searchQuerySchema,
  signatoryRequestSchema,
} from "~/companies/schemas";
import { searchCompanies } from "~/companies/search.server";
import { requireCorporateAgreement } from "~/companies/signing/access.server";
import {
  approveCompanySignature,
  recordPaperSignature,
} from "~/companies/signing/maintainer.server";
import { askSignatory } from "~/companies/signing/signatory.server";
import { getSignature } from "~/records/details.server";
import { acknowledge } from "~/signing/company/acknowledge.server";
import { endpoint, type Resource } from "../endpoint";
import { AGREEMENT } from "../path-parameters";
import { one, paged } from "../replies";
import { companyListShape } from "../shapes/company";
import { described, done, doneShape, flag, integer, shape, text } from "../shapes/parts";
import { presentSignature, signatureShape } from "../shapes/signature.server";

const foundShape = shape("FoundCompany", {
  id: integer,
  name: text,
  provenDomains: described(v.array(text), "They tell companies of one name apart."),
  hasSigned: flag,
});

export const corporate: Resource = {
  name: "Companies under an agreement",
  description:
    "What maintainers and contributors do about companies. To sign for one, post a signature with `company`.",
  endpoints: [
    endpoint({
      id: "listAgreementCompanies",
      method: "GET",
      path: `${AGREEMENT}/companies`,
      summary: "List the agreement's companies",
      description:
        "For maintainers. `q` is part of a name, or the login of someone on a list. `waiting` keeps those that wait for an approval.",
      query: v.object({ ...searchQuerySchema.entries, waiting: v.optional(v.boolean()) }),
      reply: paged(companyListShape),
      handle: ({ context, params, query }) => listAgreementCompanies(context, params, query),
    }),
    endpoint({
      id: "searchCompanies",
      method: "GET",
      path: `${AGREEMENT}/companies/search`,
      summary: "Find your company",
      description:
        "The best matches for part of a name or a domain; without `q`, for your own addresses.",
      query: v.pick(searchQuerySchema, ["q"]),
      reply: one(v.array(foundShape)),
      handle: async ({ context, params, query }) =>
        searchCompanies(context, await requireCorporateAgreement(context, params), query.q),
    }),
    endpoint({
      id: "recordPaperSignature",
      method: "POST",
      path: `${AGREEMENT}/signatures/paper`,
      summary: "Record a company's signature on paper",
      body: paperSignatureSchema,
      reply: one(signatureShape, 201),
      async handle({ context, params, body }) {
        const { id } = await recordPaperSignature(context, params, body);
        return presentSignature(await getSignature(context, params, id));
      },
    }),
    endpoint({
      id: "approveSignature",
      method: "POST",
      path: `${AGREEMENT}/signatures/:id/approve`,
      summary: "Approve a company's signature",
      description:
        "Its whole list then counts, and nobody has to confirm. To refuse it, revoke it.",
      reply: one(signatureShape),
      async handle({ context, params }) {
        await approveCompanySignature(context, params, params.id);
        return presentSignature(await getSignature(context, params, params.id));
      },
    }),
    endpoint({
      id: "decideDomain",
      method: "POST",
      path: `${AGREEMENT}/companies/:companyId/rules/:id/decision`,
      summary: "Approve or refuse a company's domain",
      body: decisionSchema,
      reply: one(doneShape),
      async handle({ context, params, body }) {
        await decideDomain(
          context,
          params,
          { companyId: params.companyId, ruleId: params.id },
          body,
        );
        return done;
      },
    }),
    endpoint({
      id: "appointManager",
      method: "POST",
      path: `${AGREEMENT}/companies/:companyId/managers`,
      summary: "Appoint a manager for a company that has none",
      description: "`person` is a login or an address, and has to accept.",
      body: appointmentSchema,
      reply: one(doneShape),
      async handle({ context, params, body }) {
        await appointManager(context, params, params.companyId, body);
        return done;
      },
    }),
    endpoint({
      id: "acknowledge",
      method: "POST",
      path: `${AGREEMENT}/companies/:companyId/acknowledgement`,
      summary: "Acknowledge that you contribute for a company",
      reply: one(doneShape),
      async handle({ context, params }) {
        await acknowledge(context, params, params.companyId);
        return done;
      },
    }),
    endpoint({
      id: "askCompany",
      method: "POST",
      path: `${AGREEMENT}/companies/:companyId/requests`,
      summary: "Ask a company's managers",
      description: "For a place on its list, to become a manager, or to sign.",
      body: v.omit(companyRequestSchema, ["companyId"]),
      reply: one(doneShape),
      async handle({ context, params, body }) {
        await askCompany(context, params, { ...body, companyId: params.companyId });
        return done;
      },
    }),
    endpoint({
      id: "askSignatory",
      method: "POST",
      path: `${AGREEMENT}/signatory-requests`,
      summary: "Mail the agreement to someone who may sign for a company",
      body: signatoryRequestSchema,
      reply: one(
        shape("NewSignatoryRequest", { id: integer, companyId: integer, agreementId: integer }),
        201,
      ),
      handle: ({ context, params, body }) => askSignatory(context, params, body),
    }),
  ],
};
