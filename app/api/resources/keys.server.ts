import * as v from "valibot";
import { createKey, listKeys, revokeKey } from "~/access/api-keys/manage.server";
import { newKeySchema } from "~/access/api-keys/schemas";
import { endpoint, type Resource } from "../endpoint";
import { pageQuery } from "../paging";
import { one, paged } from "../replies";
import { described, integer, moment, momentOrNull, shape, text, textOrNull } from "../shapes/parts";

const keyEntries = {
  id: integer,
  name: text,
  prefix: described(text, "The key's first characters."),
  access: v.picklist(["read", "write"]),
  organization: described(textOrNull, "The one organisation that it reaches, if it is limited."),
  state: v.picklist(["active", "expired", "revoked"]),
  createdAt: moment,
  expiresAt: momentOrNull,
  lastUsedAt: described(momentOrNull, "Right to the minute."),
  revokedAt: momentOrNull,
};

const keyShape = shape("Key", keyEntries);

export const keys: Resource = {
  name: "API keys",
  description: "Keys are managed with a session, usually at `/account/keys`.",
  endpoints: [
    endpoint({
      id: "listKeys",
      method: "GET",
      path: "/api/account/keys",
      summary: "List your keys",
      access: "session",
      query: pageQuery,
      reply: paged(keyShape),
      handle: ({ context, query }) => listKeys(context, query),
    }),
    endpoint({
      id: "createKey",
      method: "POST",
      path: "/api/account/keys",
      summary: "Make a key",
      access: "session",
      body: newKeySchema,
      reply: one(
        shape("NewKey", { ...keyEntries, token: described(text, "Shown only this once.") }),
        201,
      ),
      handle: ({ context, body }) => createKey(context, body),
    }),
    endpoint({
      id: "revokeKey",
      method: "DELETE",
      path: "/api/account/keys/:id",
      summary: "Revoke a key",
      access: "session",
      reply: one(keyShape),
      handle: ({ context, params }) => revokeKey(context, params.id),
    }),
  ],
};
