import * as v from "valibot";
import { line } from "~/platform/schemas";

const styles = ["flat", "flat-square", "plastic", "for-the-badge", "social"] as const;
const colors = [
  "brightgreen",
  "green",
  "yellowgreen",
  "yellow",
  "orange",
  "red",
  "blue",
  "blueviolet",
  "purple",
  "pink",
  "teal",
  "navy",
  "black",
  "white",
  "grey",
  "gray",
  "lightgrey",
  "lightgray",
  "success",
  "important",
  "critical",
  "informational",
  "inactive",
];

export const badgeQuerySchema = v.object({
  label: v.optional(
    v.pipe(
      line("a label", 100),
      // XML has no way to write these two.
      v.check((text) => !/[\ufffe\uffff]/.test(text), "Write the label in plain characters."),
    ),
    "CLA",
  ),
  style: v.optional(v.picklist(styles, `Choose one of: ${styles.join(", ")}.`), "flat"),
  color: v.optional(
    v.pipe(
      v.string(),
      v.regex(
        new RegExp(`^(#?([0-9a-fA-F]{3}){1,2}|${colors.join("|")})$`),
        `Give a hexadecimal colour such as 007ec6, or one of: ${colors.join(", ")}.`,
      ),
    ),
    "blue",
  ),
});

export type BadgeQuery = v.InferOutput<typeof badgeQuerySchema>;
