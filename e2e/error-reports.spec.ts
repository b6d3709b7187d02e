import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { Page } from "@playwright/test";
import { expect, test } from "./support/test";

function watchForSentry(page: Page) {
  const fetched: string[] = [];
  page.on(
    "request",
    (request) => /sentry|__errors/.test(request.url()) && fetched.push(request.url()),
  );
  return fetched;
}

async function throwInPage(page: Page) {
  const thrown = page.waitForEvent("pageerror");
  await page.evaluate(() => void Promise.reject(new RangeError("no private-person@example.com")));
  await thrown;
}

test("a browser's errors reach Sentry through our origin, and cost nothing before", async ({
  page,
  browserErrors,
  startInstance,
}) => {
  const envelopes: string[] = [];
  const receiver = createServer(async (req, res) => {
    envelopes.push(await text(req));
    res.end("{}");
  }).unref();
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  const SENTRY_DSN = `http://secretkey@127.0.0.1:${(receiver.address() as AddressInfo).port}/1`;
  const { url } = await startInstance({ SENTRY_DSN }, "web");
  const errors = () => envelopes.map((it) => JSON.parse(it.split("\n")[2]).exception.values[0]);

  const fetched = watchForSentry(page);
  await page.goto(`${url}/terms?private-query`, { waitUntil: "networkidle" });
  expect(fetched).toEqual([]);
  expect(await page.content()).not.toContain("secretkey");
  await throwInPage(page);
  await expect.poll(errors).toMatchObject([{ type: "RangeError", value: "no [address]" }]);

  // An error while rendering never reaches the window: the error page catches it.
  await page.evaluate(() => {
    const create = document.createElement.bind(document);
    document.createElement = (name: string) => {
      if (name === "form") throw new TypeError("no forms today");
      return create(name);
    };
  });
  await page.getByRole("contentinfo").getByRole("link", { name: "Check a receipt" }).click();
  await expect.poll(() => errors().map(({ value }) => value)).toContain("no forms today");
  expect(JSON.stringify(errors())).toMatch(/"filename":"\/assets\/[\w.-]+\.js"/);

  expect(envelopes.join()).toContain('"release":"countersign@');
  expect(envelopes.join()).not.toMatch(/private-|localhost|Mozilla|"user"|"request"/);
  expect(fetched.every((address) => address.startsWith(url))).toBe(true);
  browserErrors.length = 0;
  receiver.close();
});

test("without a DSN, an error in the browser loads and sends nothing", async ({
  page,
  browserErrors,
}) => {
  const fetched = watchForSentry(page);
  await page.goto("/terms", { waitUntil: "networkidle" });
  await throwInPage(page);
  await page.getByRole("contentinfo").getByRole("link", { name: "Privacy" }).click();
  await page.waitForURL("/privacy");
  expect(fetched).toEqual([]);
  browserErrors.length = 0;
});
