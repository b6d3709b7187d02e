/** The plain schemas that a value may match, with references and unions opened. */
function alternatives(document, schema) {
  if (!schema) return [];
  if (schema.$ref) {
    return alternatives(document, document.components.schemas[schema.$ref.split("/").at(-1)]);
  }
  const union = schema.anyOf ?? schema.oneOf;
  if (union) return union.flatMap((one) => alternatives(document, one));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

const valuesOf = (schema) => schema.enum ?? ("const" in schema ? [schema.const] : undefined);

/** A schema without a type allows every type. */
const allows = (wide, narrow) =>
  !wide.type || wide.type === narrow.type || (wide.type === "number" && narrow.type === "integer");

function comparePlain(sides, at, old, now) {
  const breaks = [];
  for (const value of valuesOf(old) ?? []) {
    if (valuesOf(now)?.includes(value) === false) breaks.push(`${at} lost the value ${value}`);
  }
  for (const [name, field] of Object.entries(old.properties ?? {})) {
    breaks.push(...compare(sides, `${at}.${name}`, field, now.properties?.[name]));
  }
  if (old.items) breaks.push(...compare(sides, `${at}[]`, old.items, now.items));
  if (typeof old.additionalProperties === "object") {
    breaks.push(...compare(sides, `${at}.*`, old.additionalProperties, now.additionalProperties));
  }
  const requiredOnlyBy = (one, other) =>
    (one.required ?? []).filter((name) => !other.required?.includes(name));
  if (sides.isRequest) {
    if (valuesOf(now) && !valuesOf(old)) breaks.push(`${at} now takes only some values`);
    breaks.push(...requiredOnlyBy(now, old).map((name) => `${at}.${name} became required`));
  } else {
    const optional = requiredOnlyBy(old, now).filter((name) => now.properties?.[name]);
    breaks.push(...optional.map((name) => `${at}.${name} became optional`));
  }
  return breaks;
}

/** Each released alternative must live on in one of today's; the nearest is the one reported. */
function compare(sides, at, oldSchema, newSchema) {
  if (!newSchema) return [`${at} is gone`];
  const present = alternatives(sides.current, newSchema);
  return alternatives(sides.released, oldSchema).flatMap((old) => {
    const outcomes = present
      .filter((now) => allows(now, old))
      .map((now) => comparePlain(sides, at, old, now));
    return (
      outcomes.toSorted((a, b) => a.length - b.length)[0] ?? [`${at} is no longer ${old.type}`]
    );
  });
}

function compareContent(sides, at, old, now) {
  if (!now) return [`${at} is gone`];
  return Object.entries(old.content ?? {}).flatMap(([type, { schema }]) =>
    compare(sides, at, schema, now.content?.[type]?.schema),
  );
}

function compareOperations(documents, at, old, now) {
  if (!now) return [`${at} is gone`];
  const request = { ...documents, isRequest: true };
  const find = ({ parameters }, wanted) =>
    parameters.find((one) => one.name === wanted.name && one.in === wanted.in);
  return [
    ...old.parameters.flatMap((one) =>
      compare(request, `${at} parameter ${one.name}`, one.schema, find(now, one)?.schema),
    ),
    ...now.parameters
      .filter((one) => one.required && !find(old, one)?.required)
      .map(({ name }) => `${at} parameter ${name} became required`),
    ...(old.requestBody
      ? compareContent(request, `${at} body`, old.requestBody, now.requestBody)
      : []),
    ...(now.requestBody?.required && !old.requestBody?.required
      ? [`${at} body became required`]
      : []),
    ...Object.entries(old.responses).flatMap(([status, reply]) =>
      compareContent(documents, `${at} reply ${status}`, reply, now.responses[status]),
    ),
  ];
}

/** What a client that was written for the `released` OpenAPI document would miss in the `current`. */
export function listBreaks(released, current) {
  return Object.entries(released.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) => {
      const at = `${method.toUpperCase()} ${path}`;
      return compareOperations({ released, current }, at, operation, current.paths[path]?.[method]);
    }),
  );
}
