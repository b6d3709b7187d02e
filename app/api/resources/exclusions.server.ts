import * as v from "valibot";
import {
  addExclusion,
  listExclusions,
  removeExclusion,
} from "~/agreements/exclusions/manage.server";
import { exclusionTypes, newExclusionSchema } from "~/agreements/exclusions/schemas";
import { endpoint, type Resource } from "../endpoint";
import { pageQuery } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { one, paged } from "../replies";
import {
  described,
  integer,
  integerOrNull,
  moment,
  removed,
  removedShape,
  shape,
  text,
} from "../shapes/parts";

const exclusionShape = shape("Exclusion", {
  id: integer,
  type: v.picklist(exclusionTypes),
  value: described(text, "A login, a team's slug, the organisation's login, or a pattern."),
  githubId: integerOrNull,
  memberCount: described(integerOrNull, "The size of a team or the organisation when last read."),
  createdAt: moment,
});

export const exclusions: Resource = {
  name: "Exclusions",
  description: "Who need not sign. Bots and AI tools are among the agreement's settings.",
  endpoints: [
    endpoint({
      id: "listExclusions",
      method: "GET",
      path: `${AGREEMENT}/exclusions`,
      summary: "List exclusions",
      query: pageQuery,
      reply: paged(exclusionShape),
      handle: ({ context, params, query }) => listExclusions(context, params, query),
    }),
    endpoint({
      id: "addExclusion",
      method: "POST",
      path: `${AGREEMENT}/exclusions`,
      summary: "Exclude a user, a team, the organisation's members or a pattern",
      description:
        "In a pattern, `*` stands for any characters. Adding one twice returns the first.",
      body: newExclusionSchema,
      reply: one(exclusionShape, 201),
      handle: ({ context, params, body }) => addExclusion(context, params, body),
    }),
    endpoint({
      id: "removeExclusion",
      method: "DELETE",
      path: `${AGREEMENT}/exclusions/:id`,
      summary: "Remove an exclusion",
      reply: one(removedShape),
      async handle({ context, params }) {
        await removeExclusion(context, params, params.id);
        return removed(params.id);
      },
    }),
  ],
};
