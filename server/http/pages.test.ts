import { expect, onTestFinished, test } from "vitest";
import { commitBy, REPO, startProject, TEXT } from "../../test/project";
import { sourceBuild } from "../../test/source-build";
import { closeServices, createServices } from "../services";
import { createHttpApp } from "./app";
import { listen } from "./listen";

/** Another web process on the project's database. It hears of no change that the first makes. */
async function secondProcess({ services: { config }, databaseUrl }) {
  const services = createServices(config, databaseUrl);
  const listener = await listen(0, "127.0.0.1");
  listener.serve(createHttpApp({ services, build: await sourceBuild() }));
  onTestFinished(() => listener.close().then(() => closeServices(services)));
  return async (path, headers = {}) => {
    const url = `http://127.0.0.1:${listener.server.address().port}${path}`;
    const response = await fetch(url, { headers, redirect: "manual" });
    return { status: response.status, headers: response.headers, body: await response.text() };
  };
}

test("what one process changes, the next request to another shows", async () => {
  const project = await startProject();
  const { path, maintainer, github } = project;
  const get = await secondProcess(project);
  const alice = await project.signIn("alice");
  const { number } = await project.openPull(alice, { commits: [commitBy(alice)] });
  async function look() {
    const [page, own, pull, check, badge] = await Promise.all([
      get(path),
      get(path, { cookie: alice.cookie }),
      get(`${path}?pull=${number}`),
      get(`/api${path}/check/alice`),
      get(`/api/badge/${REPO}`),
    ]);
    return { page, own, pull, check, badge };
  }

  let seen = await look();
  expect(seen.pull.body).toContain("alice");
  expect(seen.check.body).toContain('"covered":false');
  expect(seen.badge.body).toContain("0 signers");

  await project.sign(alice);
  seen = await look();
  expect(seen.pull.body).not.toContain("alice");
  expect(seen.check.body).toContain('"covered":true');
  expect(seen.badge.body).toContain("1 signer<");

  const text = `${TEXT}\n\nAnd to your patents.`;
  await maintainer.api("PUT", `/api${path}`, { text, requireResign: true });
  seen = await look();
  expect(seen.page.body).toContain("your patents");
  expect(seen.own.body).toContain("your patents");
  expect(seen.check.body).toContain("text_changed");
  expect(seen.badge.body).toContain("0 signers");

  await github.updateRepo(REPO, { private: true });
  await project.drain();
  expect((await get(path, { cookie: maintainer.cookie })).body).toContain("your patents");
  seen = await look();
  for (const { status } of [seen.page, seen.own, seen.pull, seen.check]) expect(status).toBe(404);
  expect(seen.badge.body).toContain("not found");
});

const browser = { headers: { accept: "text/html,application/xhtml+xml,*/*;q=0.8" } };

test("a download that is refused shows a browser a page, and gives a script JSON", async () => {
  const app = await startProject();
  const stranger = await app.signIn("stranger");
  const { id } = await app.sign(app.maintainer);

  for (const path of [
    `/signatures/${id}/receipt.pdf`,
    `${app.path}/admin/export.csv`,
    `${app.path}/agreement.pdf?version=9.9`,
  ]) {
    const { message } = await (await stranger.fetch(path)).json();
    const page = await stranger.open(path, browser);
    expect(page.status).toBe(404);
    expect(page.headers.get("content-type")).toMatch(/^text\/html/);
    expect(page.text.replaceAll("&#39;", "'")).toContain(message);
    expect(page.text).toContain("Go to the home page");
    expect((await stranger.fetch(path, { ...browser, method: "HEAD" })).status).toBe(404);
  }
});

test("a page arrives whole, in any script, with its own nonce on every script", async () => {
  const options = Array.from({ length: 200 }, (_, n) => `選択肢の番号は${n}です`);
  const fields = [{ key: "choice", label: "選択", type: "choice", options }];
  const app = await startProject({ agreement: { fields } });
  const reader = await app.signIn("reader");

  const { html, headers } = await reader.open(app.path);

  const shown = html.slice(0, html.indexOf("</html>"));
  expect(shown).toMatch(/^<!DOCTYPE html><html/);
  expect(options.filter((option) => !shown.includes(`>${option}<`))).toEqual([]);
  expect(html.includes("\0")).toBe(false);
  const [, nonce] = /'nonce-([^']+)'/.exec(headers.get("content-security-policy"));
  const scripts = html.match(/<script[^>]*>/g);
  expect(scripts.filter((script) => !script.includes(`nonce="${nonce}"`))).toEqual([]);
});

async function routesWithActions() {
  const { routes } = await sourceBuild();
  return Object.values(routes).filter(({ module }) => module.action);
}

test("every page with a form can keep its answers in the browser", async () => {
  const pages = (await routesWithActions()).filter(({ module }) => module.default);
  expect(pages.length).toBeGreaterThan(40);
  expect(pages.filter(({ module }) => !module.clientAction).map(({ id }) => id)).toEqual([]);
});

test("no action runs for a script's request from another site", async () => {
  const { maintainer } = await startProject();
  const { routes } = await sourceBuild();
  const pathOf = (route) => (route ? `${pathOf(routes[route.parentId])}/${route.path ?? ""}` : "");
  const ran = [];
  for (const route of await routesWithActions()) {
    const path = pathOf(route)
      .replace(/:\w+|\*/g, "1")
      .replace(/\/+/g, "/")
      .replace(/\/$/, "");
    const reply = await maintainer.fetch(`${path}.data${route.index ? "?index" : ""}`, {
      method: "POST",
      headers: { origin: "https://elsewhere.example" },
      body: new URLSearchParams({ intent: "sign" }),
    });
    const isRefused = (await reply.text()).includes("did not come from this site");
    if (reply.status !== 403 || !isRefused) ran.push(route.id);
  }
  expect(ran).toEqual([]);
});
