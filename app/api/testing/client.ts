import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { matchRoutes } from "@remix-run/react";
import { expect } from "vitest";
import { endpoints } from "../endpoints.server";

export const A = "/api/agreements/acme/widget";

const escape = (part) => encodeURIComponent(part.replaceAll("~", "~0").replaceAll("/", "~1"));

/** The document lets replies gain fields. Here they may hold only those that it names. */
function close(node) {
  if (typeof node !== "object" || node === null) return;
  Object.values(node).forEach(close);
  if (node.type === "object" && node.properties) node.additionalProperties ??= false;
}

export function findEndpoint(method, path) {
  const offered = endpoints.filter((endpoint) => endpoint.method === method);
  return matchRoutes(offered, path)?.[0].route;
}

/** Clients that hold every request that succeeds, and every reply, to the served document. */
export async function connectApi({ url }) {
  const document = await (await fetch(`${url}/api/openapi.json`)).json();
  const closed = structuredClone(document);
  close(closed);
  const ajv = addFormats(new Ajv({ strict: false })).addSchema(closed, "api");
  /** The ids of the endpoints that have succeeded. */
  const seen = new Set();

  function hold(value, ...pointer) {
    const validate = ajv.getSchema(`api#/${pointer.map(escape).join("/")}`);
    expect(validate(value) ? [] : validate.errors, pointer.join(" ")).toEqual([]);
  }

  function conform(method, path, body, { status, headers, text }) {
    const type = headers.get("content-type")?.split(";")[0];
    if (status >= 400) return hold(JSON.parse(text), "components", "schemas", "Failure");
    const endpoint = findEndpoint(method, path);
    const at = ["paths", endpoint.path.replace(/:(\w+)/g, "{$1}"), method.toLowerCase()];
    const { responses } = at.reduce((node, name) => node[name], document);
    expect(Object.keys(responses)).toContain(String(status));
    if (status === 304) return;
    expect(Object.keys(responses[status].content)).toEqual([type]);
    const content = ["content", "application/json", "schema"];
    if (type === "application/json")
      hold(JSON.parse(text), ...at, "responses", `${status}`, ...content);
    if (endpoint.body && typeof body === "object") hold(body, ...at, "requestBody", ...content);
    seen.add(endpoint.id);
  }

  /** `who` is a visitor, a key, or nothing. A body that is text or bytes is sent as it is. */
  function as(who) {
    const own =
      typeof who === "string"
        ? { authorization: `Bearer ${who}` }
        : who && { cookie: who.cookie, origin: url };
    const send = (method) => async (path, body, headers) => {
      const address = new URL(path, url);
      const isRaw = typeof body === "string" || body instanceof Uint8Array;
      const response = await fetch(address, {
        method,
        headers: { ...own, ...headers },
        body: isRaw ? body : JSON.stringify(body),
      });
      const reply = {
        status: response.status,
        headers: response.headers,
        text: await response.text(),
      };
      conform(method, address.pathname, isRaw ? undefined : body, reply);
      const isJson = reply.text && reply.headers.get("content-type").includes("json");
      return { ...reply, ...(isJson && JSON.parse(reply.text)) };
    };
    return {
      get: (path, headers) => send("GET")(path, undefined, headers),
      post: send("POST"),
      put: send("PUT"),
      patch: send("PATCH"),
      delete: send("DELETE"),
    };
  }

  async function keyOf(visitor, options = {}) {
    const made = await as(visitor).post("/api/account/keys", {
      name: "Script",
      access: "write",
      ...options,
    });
    return ok(made).token;
  }

  return { document, seen, as, keyOf };
}

/** The data of a reply that must have succeeded. */
export function ok(reply) {
  expect(reply.error).toBeUndefined();
  return reply.data;
}

export function linkOf(reply, rel) {
  return new RegExp(`<([^>]+)>; rel="${rel}"`).exec(reply.headers.get("link"))?.[1];
}
