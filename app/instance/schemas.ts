import * as v from "valibot";
import { pageEntries } from "~/platform/paging";
import { githubLogin, line, paragraph, recordId } from "~/platform/schemas";

export const appOwnerSchema = v.variant(
  "owner",
  [
    v.object({ owner: v.literal("user") }),
    v.object({
      owner: v.literal("organization"),
      organization: githubLogin,
      private: v.optional(v.boolean(), false),
    }),
  ],
  "Choose who will own the App.",
);

const APP_ID = "Enter the App ID, a number.";

export const existingAppSchema = v.object({
  appId: v.pipe(v.number(APP_ID), v.safeInteger(APP_ID), v.minValue(1, APP_ID)),
  clientId: line("the client ID"),
  clientSecret: line("the client secret"),
  privateKey: paragraph("the private key", 20_000),
  webhookSecret: line("the webhook secret", 1_000),
});

export const loginSchema = v.object({ login: githubLogin });
export const allowAllSchema = v.object({ allowAll: v.optional(v.boolean(), false) });
export const probeSchema = v.object({ url: line("a pull request's address", 500) });
export const idSchema = v.object({ id: recordId });
export const pageQuerySchema = v.object(pageEntries);

export const installationQuerySchema = v.object({
  /** Part of a login. */
  q: v.optional(v.pipe(v.string(), v.trim(), v.regex(/^\P{Cc}{0,200}$/u, "Give a login."))),
  ...pageEntries,
});

export const deliveryQuerySchema = v.object({
  /** A delivery's GUID, or an account's login. */
  q: installationQuerySchema.entries.q,
  event: v.optional(line("an event", 100)),
  state: v.optional(v.picklist(["waiting", "processed"], "Choose waiting or processed.")),
  ...pageEntries,
});

export type InstallationQuery = v.InferOutput<typeof installationQuerySchema>;
export type DeliveryQuery = v.InferOutput<typeof deliveryQuerySchema>;
