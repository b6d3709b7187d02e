import * as v from "valibot";
import { githubLogin, line } from "~/platform/schemas";
import { sectionEntries } from "../settings";

export const exclusionTypes = ["user", "team", "members", "pattern"] as const;

export const EXCLUSION_LIMIT = 2_000;

const pattern = v.pipe(
  line("a pattern", 100),
  v.regex(/^[\w*[\]-]+$/, "Write a login with * for any characters, such as acme-ci-* or *[bot]."),
  v.check(
    (text) => text.replaceAll("*", "").length >= 3,
    "This pattern would exempt almost anyone. Give at least three fixed characters.",
  ),
);

export const newExclusionSchema = v.variant(
  "type",
  [
    v.object({ type: v.literal("user"), value: githubLogin }),
    v.object({ type: v.literal("team"), value: line("a team's name or slug") }),
    v.object({ type: v.literal("members"), value: v.optional(line("the organisation")) }),
    v.object({ type: v.literal("pattern"), value: pattern }),
  ],
  `Choose one of: ${exclusionTypes.join(", ")}.`,
);

export type NewExclusion = v.InferOutput<typeof newExclusionSchema>;

/** `value` is a login, a team's slug, the organisation's login, or a pattern. */
export type Exclusion = {
  id: number;
  type: (typeof exclusionTypes)[number];
  value: string;
  githubId: number | null;
  /** How many people a team or the organisation had when last read; null if it no longer applies. */
  memberCount: number | null;
  createdAt: Date;
};

export const automaticExemptionsForm = v.object(sectionEntries("exemptions"));
