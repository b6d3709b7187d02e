import * as v from "valibot";
import type { Context } from "~/platform/context";
import { parameterNames, pathParameters, type ParamsOf } from "./path-parameters";
import type { Reply } from "./replies";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** Who gets as far as the operation, which then checks their rights. */
export const accessLevels = {
  anyone: "Needs no key for what is public.",
  caller: "Needs a key or a session.",
  account: "Needs a session, or a key that is not limited to one organisation.",
  session: "Needs a session: a key cannot do this.",
} as const;

export type QuerySchema = v.GenericSchema & { entries: v.ObjectEntries };

type Call<Params, Query, Body> = {
  context: Context;
  params: Params;
  query: Query;
  body: Body;
  ifNoneMatch: string | null;
  /** The body as it was sent, for an endpoint that declares `uploadMegabytes`. */
  readUpload: () => Promise<Uint8Array>;
};

type Declaration<Path, Query, Body, Result> = {
  /** Its `operationId`. Generated clients name their methods after it, so it never changes. */
  id: string;
  method: Method;
  path: Path;
  summary: string;
  description?: string;
  access?: keyof typeof accessLevels;
  query?: Query;
  body?: Body;
  uploadMegabytes?: number;
  /** Set where an address that an agreement has left still answers with what its account kept. */
  servesFormerHolder?: true;
  reply: Reply<Result>;
};

export type Endpoint = Declaration<string, QuerySchema, v.GenericSchema, unknown> & {
  access: keyof typeof accessLevels;
  params: QuerySchema;
  handle(call: Call<unknown, unknown, unknown>): Promise<unknown>;
};

/** The endpoints of one file, which are one section of the reference. */
export type Resource = { name: string; description: string; endpoints: Endpoint[] };

export function endpoint<
  Path extends `/api/${string}`,
  Result,
  Query extends QuerySchema = never,
  Body extends v.GenericSchema = never,
>(
  declaration: Declaration<Path, Query, Body, Result> & {
    handle(
      call: Call<ParamsOf<Path>, v.InferOutput<Query>, v.InferOutput<Body>>,
    ): Promise<NoInfer<Result>>;
  },
): Endpoint {
  const entries = parameterNames(declaration.path).map((name) => [name, pathParameters[name]]);
  const params = v.object(Object.fromEntries(entries));
  return { access: "caller", ...declaration, params } as Endpoint;
}
