import * as v from "valibot";
import { githubLogin, line } from "~/platform/schemas";

const LIFETIME = "Give a whole number of days from 1 to 3,650.";

export const newKeySchema = v.object({
  name: line("a name", 100),
  access: v.picklist(["read", "write"], "Choose read or write."),
  /** The one organisation that the key reaches. */
  organization: v.optional(githubLogin),
  expiresInDays: v.optional(
    v.pipe(
      v.number(LIFETIME),
      v.integer(LIFETIME),
      v.minValue(1, LIFETIME),
      v.maxValue(3_650, LIFETIME),
    ),
  ),
});

export type NewKey = v.InferOutput<typeof newKeySchema>;

export type ApiKey = {
  id: number;
  name: string;
  prefix: string;
  access: NewKey["access"];
  organization: string | null;
  state: "active" | "expired" | "revoked";
  createdAt: Date;
  expiresAt: Date | null;
  /** Right to the minute. */
  lastUsedAt: Date | null;
  revokedAt: Date | null;
};
