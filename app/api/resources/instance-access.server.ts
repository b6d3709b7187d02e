import * as v from "valibot";
import { addAdmin, listAdmins, removeAdmin } from "~/instance/admins.server";
import {
  allowAccount,
  disallowAccount,
  listAllowedAccounts,
  setAllowAll,
} from "~/instance/allowed-accounts.server";
import { loginSchema } from "~/instance/schemas";
import { listPurgeable } from "~/lifecycle/delete.server";
import { endpoint, type Resource } from "../endpoint";
import { mapPage, pageOf, pageQuery } from "../paging";
import { one, paged } from "../replies";
import { agreementSummaryShape, presentSummary } from "../shapes/agreement.server";
import {
  described,
  flag,
  integer,
  integerOrNull,
  moment,
  removed,
  removedShape,
  shape,
  text,
} from "../shapes/parts";

const allowedShape = shape("AllowedAccounts", {
  allowAll: flag,
  bySettings: described(
    v.union([v.array(text), v.literal("all")]),
    "`ALLOWED_ACCOUNTS`, which only the settings can change.",
  ),
  accounts: v.array(v.object({ id: integerOrNull, login: text, allowedAt: moment })),
});

export const instanceAccess: Resource = {
  name: "Instance access",
  description: "For the instance's admins: whom it serves, and who runs it.",
  endpoints: [
    endpoint({
      id: "listAllowedAccounts",
      method: "GET",
      path: "/api/admin/accounts",
      summary: "Read which accounts are served",
      access: "account",
      reply: one(allowedShape),
      handle: ({ context }) => listAllowedAccounts(context),
    }),
    endpoint({
      id: "setAllowAll",
      method: "PATCH",
      path: "/api/admin/accounts",
      summary: "Serve every account, or only the listed ones",
      access: "account",
      body: v.strictObject({ allowAll: v.boolean() }),
      reply: one(allowedShape),
      async handle({ context, body }) {
        await setAllowAll(context, body);
        return listAllowedAccounts(context);
      },
    }),
    endpoint({
      id: "allowAccount",
      method: "POST",
      path: "/api/admin/accounts",
      summary: "Allow an account",
      access: "account",
      body: loginSchema,
      reply: one(shape("AllowedAccount", { login: text, installed: flag }), 201),
      handle: ({ context, body }) => allowAccount(context, body),
    }),
    endpoint({
      id: "disallowAccount",
      method: "DELETE",
      path: "/api/admin/accounts/:username",
      summary: "Stop allowing an account",
      access: "account",
      reply: one(
        shape("DisallowedAccount", {
          login: text,
          stillAllowed: described(flag, "Whether another rule covers it."),
        }),
      ),
      handle: ({ context, params }) => disallowAccount(context, { login: params.username }),
    }),
    endpoint({
      id: "listAdmins",
      method: "GET",
      path: "/api/admin/admins",
      summary: "List admins",
      access: "account",
      query: pageQuery,
      reply: paged(shape("Admin", { id: integer, login: text, asAppOwner: flag })),
      async handle({ context, query }) {
        const admins = await listAdmins(context);
        return pageOf(
          admins.map((admin) => ({ ...admin, id: admin.userId })),
          query,
        );
      },
    }),
    endpoint({
      id: "addAdmin",
      method: "POST",
      path: "/api/admin/admins",
      summary: "Add an admin",
      access: "account",
      body: loginSchema,
      reply: one(shape("NewAdmin", { login: text }), 201),
      handle: ({ context, body }) => addAdmin(context, body),
    }),
    endpoint({
      id: "removeAdmin",
      method: "DELETE",
      path: "/api/admin/admins/:id",
      summary: "Remove an admin",
      access: "account",
      reply: one(removedShape),
      async handle({ context, params }) {
        await removeAdmin(context, params);
        return removed(params.id);
      },
    }),
    endpoint({
      id: "listPurgeableAgreements",
      method: "GET",
      path: "/api/admin/deleted-agreements",
      summary: "List every deleted agreement",
      access: "account",
      query: pageQuery,
      reply: paged(agreementSummaryShape),
      handle: async ({ context, query }) =>
        mapPage(await listPurgeable(context, query), (agreement) =>
          presentSummary(context, agreement),
        ),
    }),
  ],
};
