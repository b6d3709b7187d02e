import * as v from "valibot";
import { agreementPath } from "~/agreements/agreement";
import { newAgreementSchema } from "~/agreements/schemas";
import { createAgreement } from "~/lifecycle/create-agreement.server";
import { signAgreement } from "~/signatures/sign.server";
import { startInstance } from "./instance";

export const REPO = "acme/widget";
export const TEXT = "# Sample agreement\n\nYou grant the project a licence to your contributions.";

/** A commit by someone from `signIn` or `github.createUser`, or by a bare `{name, email}`. */
export function commitBy({ name, email }, rest = {}) {
  return { author: { name, email }, ...rest };
}

/**
 * An instance where `maintainer` owns the organisation acme, whose repository acme/widget has an
 * agreement. `agreement` overrides what is published; `null` publishes nothing.
 */
export async function startProject({
  agreement: input = {},
  org = {},
  isPrivate = false,
  ...options
} = {}) {
  const instance = await startInstance(options);
  const { github, drain, signIn } = instance;
  await github.createOrg({ login: "acme", owners: ["maintainer"], ...org });
  await github.createRepo({ owner: "acme", name: "widget", private: isPrivate });
  await drain();
  const maintainer = await signIn("maintainer");
  const address = { owner: "acme", repo: input?.repo ?? "widget" };

  const publish = (values = {}) =>
    createAgreement(
      maintainer.context,
      v.parse(newAgreementSchema, { ...address, text: TEXT, ...values }),
    );
  const agreement = input && (await publish(input));
  await drain();

  return {
    ...instance,
    maintainer,
    agreement,
    address,
    path: agreementPath(address),
    publish,

    sign: (visitor, values = {}, at = address) =>
      signAgreement(visitor.context, at, { version: "1.0", agree: true, ...values }),

    /** Opens a pull request, by default with one commit of the opener's, and drains. */
    async openPull(opener, { repo = REPO, commits = [commitBy(opener)], ...rest } = {}) {
      const pull = await github.openPull(repo, { opener: opener.login, commits, ...rest });
      await drain();
      return { ...pull, repo };
    },

    /** The newest check run on a pull request's present head, after draining. */
    async checkOf({ repo = REPO, number }) {
      await drain();
      const { headSha } = await github.pull(repo, number);
      const [run] = await github.checks(repo, headSha);
      return run && { ...run, ...run.output };
    },
  };
}
