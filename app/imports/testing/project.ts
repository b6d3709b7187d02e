import { listSignatures } from "~/records/list.server";
import { startProject } from "../../../test/project";
import { importSignatures } from "../import.server";

/** A project with short ways to import into it and to look at its records. */
export async function startRecords(options) {
  const app = await startProject(options);
  const { context } = app.maintainer;
  return {
    ...app,
    context,
    admin: `${app.path}/admin`,
    importFile: (text, input = {}, at = app.address) =>
      importSignatures(context, at, Buffer.from(text), input),
    /** Oldest first. */
    records: async (query = {}, at = app.address) =>
      (await listSignatures(context, at, query)).items.reverse(),
    audited: (action) =>
      app.services.db
        .selectFrom("auditEvents")
        .selectAll()
        .where("action", "=", action)
        .orderBy("id")
        .execute(),
    async addMember(login) {
      const member = await app.signIn(login);
      const membership = {
        accountId: app.agreement.accountId,
        userId: member.context.actor.userId,
      };
      await app.services.db
        .insertInto("memberships")
        .values({ ...membership, role: "member" })
        .execute();
      return member;
    },
    async publishElsewhere(name, values = {}) {
      await app.github.createRepo({ owner: "acme", name });
      await app.drain();
      await app.publish({ repo: name, ...values });
      return { owner: "acme", repo: name };
    },
  };
}
