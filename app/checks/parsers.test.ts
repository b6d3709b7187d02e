import fc from "fast-check";
import { expect, test } from "vitest";
import { maskEmail } from "~/platform/mail/message";
import { parseCoAuthors } from "./appearances.server";
import { matchAnyOf } from "./patterns";

const seeded = { seed: 20_261, numRuns: 500 };

test("trailers are found in any case, with any line ending, wherever they stand", () => {
  const person = fc.record({
    name: fc.stringMatching(/^[A-Zë张][a-z .,'-]{0,20}[a-z]$/),
    email: fc.emailAddress(),
  });
  const spelling = fc.constantFrom("Co-authored-by: ", "co-authored-by:", "  CO-AUTHORED-BY : ");
  const noise = fc.string({ unit: "grapheme" }).filter((text) => !/co-authored-by/i.test(text));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(noise, spelling, person)),
      fc.constantFrom("\n", "\r\n"),
      (parts, end) => {
        const message = parts
          .map(([text, key, { name, email }]) => `${text}${end}${key}${name} <${email}>`)
          .join(end);
        expect(parseCoAuthors(message)).toEqual(parts.map(([, , expected]) => ({ ...expected })));
      },
    ),
    seeded,
  );
});

test("a trailer with anything after its colon names someone", () => {
  const value = fc
    .string({ unit: fc.constantFrom(..."a@<> .\t") })
    .filter((text) => text.includes("a"));
  fc.assert(
    fc.property(
      value,
      (text) => void expect(parseCoAuthors(`Work\n\nCo-authored-by:${text}`)).not.toEqual([]),
    ),
    seeded,
  );
  expect(parseCoAuthors("Explain how Co-authored-by: works\n\nCo-authored-by:")).toEqual([]);
});

test("a line can name several people, and a remark after the last names nobody", () => {
  const line = "A <a@x.example>, B <b@x.example> Co-authored-by: C <c@x.example> (@c)";
  expect(parseCoAuthors(`Co-authored-by: ${line}`)).toEqual([
    { name: "A", email: "a@x.example" },
    { name: "B", email: "b@x.example" },
    { name: "C", email: "c@x.example" },
  ]);
});

test("a pattern matches as the anchored expression that it stands for", () => {
  const word = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  fc.assert(
    fc.property(word("abB*["), word("aAb["), (pattern, login) => {
      const expression = new RegExp(
        `^${pattern.replaceAll("[", "\\[").replaceAll("*", ".*")}$`,
        "i",
      );
      expect(matchAnyOf(["none-*", pattern])(login)).toBe(expression.test(login));
    }),
    { ...seeded, numRuns: 5_000 },
  );
});

test("a masked address never shows its whole local part", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z0-9.+]{1,12}$/), (local) => {
      expect(maskEmail(`${local}@mail.example`)).toMatch(/^.{0,2}\*\*\*@mail\.example$/);
      expect(maskEmail(`${local}@mail.example`).startsWith(`${local}*`)).toBe(false);
    }),
    seeded,
  );
});
