import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { now, read } from "./testing/read";

const sheet = (...dates: string[]) =>
  ["login;date", ...dates.map((date, at) => `sample-${at};${date}`)].join("\n");

it.each([
  ["2022-03-24T10:20:30+05:30", "2022-03-24T04:50:30Z"],
  ["2022-03-24 10:20:30.123456-04", "2022-03-24T14:20:30.123Z"],
  ["2022-03-24 10:20:30 -0400", "2022-03-24T14:20:30Z"],
  ["2022/03/24 1:20:30 PM GMT+1", "2022-03-24T12:20:30Z"],
  ["Thu, 24 Mar 2022 10:20:30 GMT", "2022-03-24T10:20:30Z"],
  ["Thu Mar 24 10:20:30 2022 +0100", "2022-03-24T09:20:30Z"],
  ["Thu Mar 24 2022 10:20:30 GMT+0100 (Central European Time)", "2022-03-24T09:20:30Z"],
  ["March 24th, 2022 at 12:05 am PDT", "2022-03-24T07:05:00Z"],
  ["3/24/22 10:20", "2022-03-24T10:20:00Z"],
  ["24-Mar-22", "2022-03-24"],
  ["24. März 2022", "2022-03-24"],
  ["24 de marzo de 2022", "2022-03-24"],
  ["1er décembre 2022", "2022-12-01"],
  ["2022年3月24日", "2022-03-24"],
  ["24.03.2022", "2022-03-24"],
  ["03/03/2022", "2022-03-03"],
  ["20220324", "2022-03-24"],
  ["44644", "2022-03-24"],
  ["44644,75", "2022-03-24T18:00:00Z"],
  ["1648080000", "2022-03-24"],
])("reads %s", (text, expected) => {
  expect(read(sheet(text)).rows).toMatchObject([{ signedAt: new Date(expected) }]);
});

it.each([
  "yesterday",
  "2022",
  "March 2022",
  "13/13/2022",
  "2022-03-24 25:00",
  "2022-03-24 10:00 IST",
])("rejects %s", (text) => {
  expect(read(sheet(text)).rejected).toEqual([{ row: 2, reason: expect.stringContaining(text) }]);
});

describe("day or month first", () => {
  it("asks, with the line and the value, and reads nothing until answered", () => {
    const file = sheet("2021-01-01", "03/04/2022");
    expect(read(file)).toMatchObject({
      rows: [],
      question: {
        option: "dateOrder",
        line: 3,
        value: "03/04/2022",
        choices: [
          { value: "day-first", label: "Day first: 3 April 2022" },
          { value: "month-first", label: "Month first: 4 March 2022" },
        ],
      },
    });
    expect(read(file, { dateOrder: "day-first" }).rows[1].signedAt).toEqual(new Date("2022-04-03"));
  });

  it("lets another row settle it", () => {
    expect(read(sheet("03/04/2022", "03/24/2022")).rows[0].signedAt).toEqual(
      new Date("2022-03-04"),
    );
  });

  it("asks when the other rows disagree", () => {
    expect(read(sheet("24/03/2022", "03/24/2022", "03/04/2022")).question?.line).toBe(4);
  });

  it("asks when a two-digit year could be at either end", () => {
    const choices = read(sheet("22-03-24")).question?.choices;
    expect(choices?.map(({ value }) => value)).toEqual(["day-first", "year-first"]);
  });

  it("rejects a date that contradicts the answer", () => {
    const { rejected } = read(sheet("03/24/2022"), { dateOrder: "day-first" });
    expect(rejected[0].reason).toContain("when read day-first");
  });

  it("gives the dates that were written, or asks", () => {
    const days = fc
      .date({ min: new Date("1995-01-01"), max: now, noInvalidDate: true })
      .map((date) => date.toISOString().slice(0, 10));
    const layouts = fc.record({
      dateOrder: fc.constantFrom("day-first", "month-first", "year-first"),
      separator: fc.constantFrom("/", ".", "-"),
      yearStart: fc.constantFrom(0, 2),
    });
    fc.assert(
      fc.property(fc.array(days, { minLength: 1, maxLength: 4 }), layouts, (written, layout) => {
        const file = sheet(
          ...written.map((iso) => {
            const [y, m, d] = iso.slice(layout.yearStart).split("-");
            const parts = {
              "day-first": [d, m, y],
              "month-first": [m, d, y],
              "year-first": [y, m, d],
            };
            return parts[layout.dateOrder].join(layout.separator);
          }),
        );
        const unaided = read(file);
        const { rows } = unaided.question ? read(file, { dateOrder: layout.dateOrder }) : unaided;
        expect(rows.map(({ signedAt }) => signedAt)).toEqual(written.map((iso) => new Date(iso)));
      }),
      { seed: 11, numRuns: 500 },
    );
  });
});
