import { describe, expect, test } from "vitest";
import { startInstance } from "../instance";
import { listBreaks } from "./api-breaks";
import { releases } from "./releases";

test.each(releases)("the API still has all that release $name described", async (release) => {
  const { url } = await startInstance();
  const current = await (await fetch(`${url}/api/openapi.json`)).json();
  expect(listBreaks(release.json("openapi.json.gz"), current)).toEqual([]);
});

describe("the comparison", () => {
  const A = "/api/agreements/{owner}/{repo}";
  const bodyOf = ({ paths }, path) =>
    paths[A + path].post.requestBody.content["application/json"].schema;
  const listing = ({ paths }) => paths[`${A}/signatures`].get;
  const check = ({ components }) => components.schemas.Check;

  function breaksAfter(change) {
    const [released, current] = [0, 1].map(() => releases[0].json("openapi.json.gz"));
    change(current);
    return listBreaks(released, current);
  }

  test.each([
    [`GET ${A}/export.csv is gone`, (api) => delete api.paths[`${A}/export.csv`]],
    [`PUT ${A} is gone`, (api) => delete api.paths[A].put],
    [
      "parameter limit is gone",
      (api) =>
        (listing(api).parameters = listing(api).parameters.filter(({ name }) => name !== "limit")),
    ],
    [
      "parameter q became required",
      (api) => (listing(api).parameters.find(({ name }) => name === "q").required = true),
    ],
    [
      "parameter state lost the value revoked",
      (api) =>
        listing(api)
          .parameters.find(({ name }) => name === "state")
          .schema.enum.pop(),
    ],
    [
      "body.company.title is gone",
      (api) => delete bodyOf(api, "/signatures/paper").properties.company.properties.title,
    ],
    [
      "body.manager became required",
      (api) => bodyOf(api, "/signatures/paper").required.push("manager"),
    ],
    ["body.type lost the value pattern", (api) => bodyOf(api, "/exclusions").oneOf.pop()],
    ["reply 200 is gone", (api) => delete listing(api).responses[200]],
    [
      "reply 200.data[].login is gone",
      (api) => delete api.components.schemas.Signature.properties.login,
    ],
    [
      "reply 200.data.reason lost the value covered",
      (api) => check(api).properties.reason.enum.shift(),
    ],
    [
      "reply 200.data.covered is no longer boolean",
      (api) => (check(api).properties.covered.type = "string"),
    ],
    ["reply 200.data.reason became optional", (api) => check(api).required.pop()],
  ])("notices that %s", (message, change) => {
    expect(breaksAfter(change)).toContainEqual(expect.stringContaining(message));
  });

  test("lets routes, optional fields and values be added", () => {
    const breaks = breaksAfter((api) => {
      api.paths["/api/new"] = api.paths[A];
      bodyOf(api, "/signatures/paper").properties.note = { type: "string" };
      check(api).properties.reason.enum.push("new");
      check(api).properties.since = { type: "string" };
      check(api).required.push("since");
    });
    expect(breaks).toEqual([]);
  });
});
