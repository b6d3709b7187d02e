import * as v from "valibot";
import { checkAccount } from "~/checks/check-account.server";
import { blockingReasons, coveringReasons } from "~/checks/verdict";
import { drawBadge } from "~/records/badge/badge.server";
import { badgeQuerySchema } from "~/records/badge/schemas";
import { endpoint, type Resource } from "../endpoint";
import { AGREEMENT } from "../path-parameters";
import { one, published } from "../replies";
import { flag, shape } from "../shapes/parts";

const checkShape = shape("Check", {
  covered: flag,
  reason: v.picklist(["covered", ...coveringReasons, ...blockingReasons]),
});

export const coverage: Resource = {
  name: "Check and badge",
  description: "For a public repository, neither needs a key.",
  endpoints: [
    endpoint({
      id: "checkAccount",
      method: "GET",
      path: `${AGREEMENT}/check/:username`,
      summary: "Ask whether someone is covered",
      description:
        "The answer that a pull request of theirs would get. With a key, GitHub is asked who holds the login now; without, the answer rests on what the instance has seen. Maintainers and the person get the exact `reason`. Others get `covered`, `not_signed`, `text_changed`, `bot` or `bot_not_exempt`.",
      access: "anyone",
      reply: one(checkShape),
      handle: ({ context, params }) => checkAccount(context, params, params.username),
    }),
    endpoint({
      id: "getBadge",
      method: "GET",
      path: "/api/badge/:owner/:repo",
      summary: "Draw a badge with the number of signers",
      description:
        "It counts the people and companies whose signature is current. A private repository gets the same “not found” badge as an absent one, whoever asks.",
      access: "anyone",
      query: badgeQuerySchema,
      reply: published("image/svg+xml"),
      handle: ({ context, params, query }) => drawBadge(context, params, query),
    }),
  ],
};
