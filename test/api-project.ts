import { expect } from "vitest";
import { CORPORATE_TEXT, linkIn, startCorporateProject } from "~/companies/testing/company";
import { TEXT } from "./project";

export const WIDGET = "/api/agreements/acme/widget";

/** The data of a call that must succeed. */
export async function call(visitor, ...request) {
  const { status, error, data } = await visitor.api(...request);
  expect(error, `${request[0]} ${request[1]} gave ${status}`).toBeUndefined();
  return data;
}

export function companyBody(company = {}, version = "1.0") {
  return { version, agree: true, company: { name: "BigCo LLC", title: "Director", ...company } };
}

/** A project with both texts, whose verbs all go through the API. */
export async function startApiProject(options) {
  const project = await startCorporateProject(options);
  const { maintainer, github, drain } = project;
  const admin = (...request) => call(maintainer, ...request);
  let edits = 0;

  async function companyOf(manager, id, at) {
    const list = `/api/companies/${id}/agreements/${(await admin("GET", at)).id}`;
    return {
      id,
      list,
      page: list.replace("/api", ""),
      add: async (type, value) =>
        (await call(manager, "POST", `${list}/rules`, { type, values: [value] }))[0],
      decide: (rule, decision) =>
        admin("POST", `${at}/companies/${id}/rules/${rule.id}/decision`, { decision }),
    };
  }

  return {
    ...project,
    admin,
    companyOf,

    signSelf: (visitor, values = {}, at = WIDGET) =>
      call(visitor, "POST", `${at}/signatures`, { version: "1.0", agree: true, ...values }),

    async signCompany(signatory, company, { version, at = WIDGET } = {}) {
      const body = companyBody(company, version);
      const signature = await call(signatory, "POST", `${at}/signatures`, body);
      return { signature, ...(await companyOf(signatory, signature.company.id, at)) };
    },

    /** Sends the text to `email`, whose holder signs from the mailed link. */
    async signByMail(requester, email, company, version) {
      const body = companyBody({ signatoryName: "Sample Counsel", ...company }, version);
      const request = await call(requester, "POST", `${WIDGET}/signatory-requests`, {
        company: body.company,
        email,
      });
      const signatory = await project.anonymous();
      const mails = await project.mailTo(email);
      await signatory.submit(linkIn(mails.findLast(({ text }) => text.includes("/auth/link/"))));
      const path = `/api/signatory-requests/${request.id}/signature`;
      const signature = await call(signatory, "POST", path, body);
      return { signature, ...(await companyOf(requester, request.companyId, WIDGET)) };
    },

    revoke: ({ id }) => admin("DELETE", `${WIDGET}/signatures/${id}`, { reason: "A dispute" }),
    approve: ({ id }) => admin("POST", `${WIDGET}/signatures/${id}/approve`),

    changeMaterially: (kind = "individual") =>
      admin("PUT", WIDGET, { kind, text: `${TEXT}\n\nClause ${++edits}.`, requireResign: true }),

    async upload(body, at = WIDGET) {
      const reply = await maintainer.fetch(`${at}/imports`, { method: "POST", body });
      const { data, error } = await reply.json();
      expect(error).toBeUndefined();
      await drain();
      return data;
    },

    download: async (path) => (await maintainer.fetch(path)).text(),

    /** Oldest first. */
    signatures: async (at = WIDGET) => (await admin("GET", `${at}/signatures`)).reverse(),

    /** Another agreement of acme's, with the texts that the first began with. */
    async publishAlso(repo, values) {
      await github.createRepo({ owner: "acme", name: repo });
      await drain();
      const texts = { text: TEXT, corporateText: CORPORATE_TEXT };
      await admin("POST", "/api/agreements", { owner: "acme", repo, ...texts, ...values });
      return `/api/agreements/acme/${repo}`;
    },
  };
}
