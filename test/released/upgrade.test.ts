import { readdirSync, readFileSync } from "node:fs";
import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { readKeyFile, verifyReceipts } from "~/signatures/receipts/verify.server";
import { releases, upgrade } from "./releases";

const WIDGET = "/api/agreements/acme/widget";

async function expectCoverage({ api }, at, { covered, uncovered }) {
  const found = { covered: [], uncovered: [] };
  for (const login of [...covered, ...uncovered]) {
    const check = await api("GET", `${at}/check/${login}`);
    found[check.covered ? "covered" : "uncovered"].push(login);
  }
  expect(found, at).toEqual({ covered, uncovered });
}

async function expectChecks({ checkOf }, { passing, failing }) {
  for (const number of [...passing, ...failing]) {
    const { conclusion, summary } = await checkOf(number);
    expect(conclusion, summary).toBe(passing.includes(number) ? "success" : "failure");
  }
}

describe.each(releases)("what release $name made", (release) => {
  describe.each(["database", "backup"])("its %s", (source) => {
    test("gives the same records through the API, and the same receipts", async () => {
      const { api, url } = await upgrade(release, source);
      const recorded = release.json("replies.json.gz");
      const replies = JSON.parse(JSON.stringify(recorded.replies).replaceAll(recorded.url, url));
      for (const [path, data] of Object.entries(replies)) {
        expect.soft(await api("GET", path), path).toMatchObject(data);
      }

      const keys = readKeyFile(release.text("jwks.json"));
      expect(JSON.parse(await api("GET", "/.well-known/jwks.json"))).toMatchObject(keys);
      for (const at of Object.keys(release.people)) {
        const kept = replies[`${at}/signatures`].filter(({ erasedAt }) => !erasedAt);
        for (const { id } of kept) {
          const receipt = await api("GET", `${at}/signatures/${id}/receipt.jws`);
          // An offline signature's receipt is issued on each download, by the site's present address.
          const claims = decodeJwt(release.text(`receipts/${id}.jws`));
          expect(decodeJwt(receipt)).toMatchObject({ ...claims, iss: expect.any(String) });
          expect(await api("POST", "/api/receipts/verify", { receipt })).toMatchObject({
            passed: true,
          });
        }
        expect(await api("GET", `${at}/signatures/${kept[0].id}/receipt.pdf`)).toMatch(/^%PDF/);
        const exported = await verifyReceipts(await api("GET", `${at}/export.json`), keys);
        expect(exported).toMatchObject({ failures: [], genuine: { length: kept.length } });
      }
    });

    test("runs its queued jobs, and then covers the same people", async () => {
      const instance = await upgrade(release, source);
      const { api, github, jobs, drain, sweep } = instance;
      const queued = (await jobs()).map(({ taskIdentifier }) => taskIdentifier);
      expect(queued).toEqual(expect.arrayContaining(release.queued));
      await drain();
      expect((await jobs()).filter(({ isDue }) => isDue)).toEqual([]);
      const recipients = (await github.mail()).flatMap(({ to }) => to);
      expect(recipients).toEqual(expect.arrayContaining(release.awaitingMail));
      await expectChecks(instance, release.pulls);

      await api("POST", `${WIDGET}/pull-requests/recheck`);
      await sweep();
      await expectChecks(instance, release.pulls);
      for (const [at, people] of Object.entries(release.people)) {
        await expectCoverage(instance, at, people);
      }
    });
  });

  test("its receipts and JSON exports verify with its key alone", async () => {
    const keys = readKeyFile(release.text("jwks.json"));
    const exports = release.list("exports").filter((file) => file.endsWith(".json"));
    for (const file of [...release.list("receipts"), ...exports]) {
      const { genuine, failures } = await verifyReceipts(release.text(file), keys);
      expect(failures, file).toEqual([]);
      expect(genuine, file).not.toEqual([]);
    }
  });

  test.each(Object.keys(release.imports.files))(
    "its export %s fills a new agreement",
    async (file) => {
      const instance = await upgrade(release);
      const { agreement, files } = release.imports;
      const at = `/api/agreements/${agreement.owner}/${agreement.repo}`;
      await instance.api("POST", "/api/agreements", agreement);
      await instance.api("POST", `${at}/imports`, release.text(`exports/${file}`));
      await instance.drain();
      // The file does not say which companies a maintainer had reviewed.
      for (const { id, approval, state } of await instance.api("GET", `${at}/signatures`)) {
        if (approval !== "unreviewed" || state !== "current") continue;
        await instance.api("POST", `${at}/signatures/${id}/approve`);
      }
      await expectCoverage(instance, at, files[file]);
    },
  );

  test("its exports change nobody's coverage in the agreements that they came from", async () => {
    const instance = await upgrade(release);
    await instance.drain();
    for (const [at, people] of Object.entries(release.people)) {
      for (const type of ["csv", "json"]) {
        const file = release.text(`exports/${at.split("/").at(-1)}.${type}`);
        await instance.api("POST", `${at}/imports`, file);
      }
      await instance.drain();
      await expectCoverage(instance, at, people);
    }
  });

  test("its lists stay in force as never reviewed, and what is added now needs vouching", async () => {
    const instance = await upgrade(release);
    const { id } = await instance.api("GET", WIDGET);
    const globex = (await instance.api("GET", `${WIDGET}/signatures`)).find(
      ({ company }) => company?.name === "Globex",
    );
    expect(globex.approval).toBe("unreviewed");

    const manager = await instance.signIn("globex-manager");
    const rules = `/api/companies/${globex.company.id}/agreements/${id}/rules`;
    const added = await manager.api("POST", rules, { type: "user", values: ["stranger"] });
    expect(added.status).toBe(201);
    await expectCoverage(instance, WIDGET, { covered: ["listed-user"], uncovered: ["stranger"] });
  });

  test("its records keep the name under which they were signed", async () => {
    const { api } = await upgrade(release);
    const records = await api("GET", "/api/agreements/newhome/tool/signatures");
    expect(records.map(({ agreementName }) => agreementName)).toEqual(["acme/tool", "acme/tool"]);
  });

  test("its migrations have not been edited since", () => {
    const dump = release.text("database.sql.gz");
    const folder = new URL("../../db/migrations/", import.meta.url);
    const released = readdirSync(folder).filter((file) => dump.includes(`'${file.slice(0, -4)}'`));
    const textOf = (file) => readFileSync(new URL(file, folder), "utf8").replaceAll("\r\n", "\n");
    expect(released).not.toEqual([]);
    expect(released.filter((file) => !dump.includes(textOf(file)))).toEqual([]);
  });
});

test("a process of the first release can still override during the upgrade", async () => {
  const { db } = (await upgrade(releases[0])).services;
  const columns = ["agreementId", "repositoryId", "grantedBy", "reason"];
  const earlier = await db.selectFrom("overrides").select(columns).executeTakeFirstOrThrow();
  const headSha = "a".repeat(40);
  const insert = db.insertInto("overrides").values({ ...earlier, headSha });
  expect(await insert.returning("commitShas").execute()).toEqual([{ commitShas: [headSha] }]);
});
