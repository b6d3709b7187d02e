import { expect, test } from "vitest";
import { enqueue } from "~/platform/jobs.server";
import { startRecords } from "./testing/project";

function upload(app, content, name = "signers.csv") {
  return app.maintainer.submit(`${app.admin}/import`, { file: new File([content], name) });
}

function stored({ services }) {
  return services.db.selectFrom("imports").selectAll().orderBy("id").execute();
}

test("a maintainer maps the columns, answers the date question, and confirms", async () => {
  const app = await startRecords();
  await app.github.createUser({ login: "sample-one" });
  const { path, text } = await upload(
    app,
    "Wer,Tag,Team\nsample-one,03/04/2024,Docs\nno-such-user,05/04/2024,Docs",
  );
  expect(text).toContain("No column holds a GitHub login");
  const send = (values) => app.maintainer.submit(path, values);
  expect((await send({ intent: "confirm" })).status).toBe(409);

  const asked = await send({
    intent: "reread",
    "columns[0]": "login",
    "columns[1]": "signedAt",
    "columns[2]": "ignore",
    encoding: "",
  });
  expect(asked.text).toContain("Day first: 3 April 2024");
  const preview = await send({ intent: "reread", dateOrder: "day-first" });
  expect(preview.text).toMatch(
    /Import 1 signature.*Row 3 GitHub has no account.*sample-one.*3 Apr 2024/,
  );
  expect((await app.maintainer.open(`${path}/rejected.csv`)).html).toContain(
    '3,"GitHub has no account',
  );
  expect(await app.records()).toEqual([]);

  const [done] = await Promise.all([send({ intent: "confirm" }), send({ intent: "confirm" })]);
  expect(done.text).toContain("Import finished");
  expect(done.html).toMatch(/Import finished<\/h1>.*role="status"[^>]* autofocus.*Imported/s);
  expect(await app.records()).toMatchObject([{ login: "sample-one", answers: [] }]);
  expect(await stored(app)).toMatchObject([{ state: "done", file: null, rows: null }]);
  expect(await app.audited("signatures.imported")).toMatchObject([
    { after: { fileName: "signers.csv" } },
  ]);
  expect((await send({ _form: "button:discard", intent: "discard" })).text).toContain(
    "already finished",
  );
});

test("a large preview is written by a job", async () => {
  const app = await startRecords();
  const rows = Array.from({ length: 2_001 }, (_, n) => `person-${n}@acme.example`);
  const { path } = await upload(app, ["email", ...rows].join("\n"));
  expect((await app.maintainer.submit(path, { intent: "confirm" })).text).toContain(
    "being written",
  );
  await app.drain();
  expect((await app.maintainer.open(path)).text).toMatch(/Import finished.*Imported 2,001/);
  const csv = await app.maintainer.open(`${app.admin}/export.csv`);
  expect(csv.html.match(/person-\d+@acme.example/g)).toEqual(rows);
});

test("unreadable uploads are explained, and abandoned ones are not kept", async () => {
  const app = await startRecords();
  expect((await upload(app, "PK\x03\x04 xl/workbook.xml", "a.xlsx")).text).toContain("CSV UTF-8");
  expect((await upload(app, "", "")).text).toContain("Choose a file");
  expect((await upload(app, "")).text).toContain("The file is empty");
  expect(await stored(app)).toEqual([]);

  const pages = [];
  for (const name of "abcd") pages.push(await upload(app, "email\na@acme.example", name));
  expect((await stored(app)).map(({ fileName }) => fileName)).toEqual(["b", "c", "d"]);
  expect((await app.maintainer.open(pages[0].path)).text).toContain("Upload the file again");

  await app.maintainer.submit(pages[1].path, { intent: "discard" });
  const again = await app.maintainer.submit(pages[1].path, { intent: "discard" });
  expect(again.text).toContain("This import is no longer here");
  const changedAt = new Date(Date.now() - 25 * 3_600_000);
  await app.services.db
    .updateTable("imports")
    .set({ changedAt })
    .where("fileName", "=", "c")
    .execute();
  await enqueue(app.services, "prune-imports", {});
  await app.drain();
  expect(await stored(app)).toMatchObject([{ fileName: "d" }]);
});
