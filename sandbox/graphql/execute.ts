import {
  defaultFieldResolver,
  type DocumentNode,
  executeSync,
  GraphQLError,
  type GraphQLFieldResolver,
  parse,
  validate,
} from "graphql";
import * as v from "valibot";
import { type ApiCall, NOT_ACCESSIBLE } from "../api/endpoint";
import type { Faults } from "../api/traffic";
import { parseInput, Refusal } from "../refusal";
import { TypedError } from "./connection";
import { queryRoot } from "./root";
import { githubSchema } from "./schema";

const DOCUMENTS_KEPT = 100;
const validDocuments = new Map<string, DocumentNode>();

const requestBody = v.object({
  query: v.string(),
  variables: v.nullish(v.record(v.string(), v.unknown())),
  operationName: v.nullish(v.string()),
});

/** A real field that is not simulated fails aloud, rather than passing for null. */
const fieldResolver: GraphQLFieldResolver<object, Faults> = (source, input, faults, info) => {
  const field = `${info.parentType.name}.${info.fieldName}`;
  if (faults.withheldFields?.includes(field)) {
    if (faults.withheldAs === "null") return null;
    if (faults.withheldAs === "missing") throw new TypedError("NOT_FOUND", "Could not resolve.");
    throw new Refusal(403, NOT_ACCESSIBLE);
  }
  if (info.fieldName in source) return defaultFieldResolver(source, input, faults, info);
  throw new Error(`The sandbox does not simulate ${field}.`);
};

function errorShape(error: GraphQLError): object {
  const cause = error.originalError;
  if (cause instanceof TypedError) return { type: cause.type, ...error.toJSON() };
  return cause instanceof Refusal ? { type: "FORBIDDEN", ...error.toJSON() } : error.toJSON();
}

function prepare(query: string): DocumentNode | GraphQLError[] {
  const known = validDocuments.get(query);
  if (known) return known;
  try {
    const document = parse(query);
    const errors = validate(githubSchema(), document);
    if (errors.length > 0) return [...errors];
    if (validDocuments.size >= DOCUMENTS_KEPT) validDocuments.clear();
    validDocuments.set(query, document);
    return document;
  } catch (error) {
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
}

export function answerQuery(call: ApiCall): object {
  const { query, variables, operationName } = parseInput(requestBody, call.request.body);
  const { faults } = call.world.traffic;
  if (faults.graphqlRefused === 403) throw new Refusal(403, NOT_ACCESSIBLE);
  if (faults.graphqlRefused) return { errors: [{ type: "FORBIDDEN", message: NOT_ACCESSIBLE }] };
  const document = prepare(query);
  if (Array.isArray(document)) return { errors: document.map(errorShape) };
  const { data, errors } = executeSync({
    schema: githubSchema(),
    document,
    rootValue: queryRoot(call),
    contextValue: faults,
    variableValues: variables,
    operationName,
    fieldResolver,
  });
  const timeout = errors?.find(
    ({ originalError: it }) => it instanceof Refusal && it.status >= 500,
  );
  if (timeout) throw timeout.originalError;
  return { data, errors: errors?.map(errorShape) };
}
