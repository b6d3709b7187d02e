import * as v from "valibot";
import {
  declineErasure,
  grantErasure,
  listErasureRequests,
} from "~/privacy/erasure-requests.server";
import { declineSchema } from "~/privacy/own-data";
import { endpoint, type Resource } from "../endpoint";
import { pageQuery } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { one, paged } from "../replies";
import {
  described,
  done,
  doneShape,
  integer,
  moment,
  momentOrNull,
  shape,
  textOrNull,
} from "../shapes/parts";

const erasureShape = shape("ErasureRequest", {
  id: integer,
  requester: described(textOrNull, "Null once they are erased."),
  state: v.picklist(["open", "granted", "declined"]),
  requestedAt: moment,
  decidedAt: momentOrNull,
  declineReason: textOrNull,
});

export const erasures: Resource = {
  name: "Erasure",
  description:
    "Signers' requests to have their details removed. The fact and period of their coverage stay.",
  endpoints: [
    endpoint({
      id: "listErasureRequests",
      method: "GET",
      path: `${AGREEMENT}/erasures`,
      summary: "List requests",
      query: pageQuery,
      reply: paged(erasureShape),
      handle: ({ context, params, query }) => listErasureRequests(context, params, query),
    }),
    endpoint({
      id: "grantErasure",
      method: "POST",
      path: `${AGREEMENT}/erasures/:id/grant`,
      summary: "Grant a request",
      description: "It cannot be undone.",
      reply: one(doneShape),
      async handle({ context, params }) {
        await grantErasure(context, params, params.id);
        return done;
      },
    }),
    endpoint({
      id: "declineErasure",
      method: "POST",
      path: `${AGREEMENT}/erasures/:id/decline`,
      summary: "Decline a request",
      body: declineSchema,
      reply: one(doneShape),
      async handle({ context, params, body }) {
        await declineErasure(context, params, params.id, body);
        return done;
      },
    }),
  ],
};
