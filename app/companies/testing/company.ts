import { startProject } from "../../../test/project";
import { addRules } from "../lists/rules.server";
import { signForCompany } from "../signing/sign.server";

export const CORPORATE_TEXT = "# Corporate terms\n\nThe company licenses its employees' work.";

/** A project whose agreement has both texts, with verbs for the companies that sign it. */
export async function startCorporateProject({ agreement = {}, ...options } = {}) {
  const project = await startProject({
    agreement: { corporateText: CORPORATE_TEXT, ...agreement },
    ...options,
  });
  const { github, drain, signIn, address } = project;
  const verbs = {
    /** Signs in an account with these addresses; a string is a verified one. */
    async person(login, ...emails) {
      await github.createUser({
        login,
        emails: emails.map((email) => (typeof email === "string" ? { email } : email)),
      });
      return signIn(login);
    },

    async signFor(signatory, company = {}, { at = address, ...rest } = {}) {
      const signature = await signForCompany(signatory.context, at, {
        version: "1.0",
        agree: true,
        company: { name: "Initech", title: "Director", ...company },
        ...rest,
      });
      const key = { companyId: signature.companyId, agreementId: signature.agreementId };
      return {
        ...key,
        key,
        signature,
        home: `/companies/${key.companyId}`,
        list: `/companies/${key.companyId}/agreements/${key.agreementId}`,
        admin: `/agreements/${at.owner}/${at.repo}/admin/companies/${key.companyId}`,
        add: (type, ...values) => addRules(signatory.context, key, { type, values }),
      };
    },

    /** A maintainer vouches for the signature, so nobody on its list has to confirm. */
    async signApproved(signatory, company) {
      const signed = await verbs.signFor(signatory, company);
      await project.maintainer.submit(signed.admin, { intent: "approve", id: signed.signature.id });
      return signed;
    },

    verdictOf: async (pull) => (await project.checkOf(pull)).conclusion,

    async mailTo(recipient) {
      await drain();
      return (await github.mail()).filter(({ to }) => [to].flat().includes(recipient));
    },
  };
  return { ...project, ...verbs };
}

export function linkIn(mail) {
  return /\/auth\/link\/[\w-]+/.exec(mail.text)[0];
}
