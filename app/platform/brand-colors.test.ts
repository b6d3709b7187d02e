import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { brandColors, brandStylesheet } from "./brand-colors";

const theme = readFileSync(new URL("../ui/styles/theme.css", import.meta.url), "utf8");
const grounds = [...theme.matchAll(/--color-(?:paper|surface|sunken): (#\w+)/g)].map(
  ([, hex]) => hex,
);

function contrast(...colors) {
  const [lighter, darker] = colors
    .map((hex) =>
      [...Buffer.from(hex.slice(1), "hex")]
        .map((byte) => (byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4))
        .reduce((sum, light, index) => sum + light * [0.2126, 0.7152, 0.0722][index], 0.05),
    )
    .sort((a, b) => b - a);
  return lighter / darker;
}

test("any colour meets AA on every background of both themes, and under a button's text", () => {
  expect(grounds).toHaveLength(6);
  const color = fc
    .uint8Array({ minLength: 3, maxLength: 3 })
    .map((rgb) => `#${Buffer.from(rgb).toString("hex")}`);
  fc.assert(
    fc.property(color, (hex) => {
      const { light, dark } = brandColors(hex);
      for (const ground of [...grounds.slice(0, 3), light.onAccent])
        expect(contrast(light.accent, ground)).toBeGreaterThanOrEqual(4.5);
      for (const ground of [...grounds.slice(3), dark.onAccent])
        expect(contrast(dark.accent, ground)).toBeGreaterThanOrEqual(4.5);
    }),
    { seed: 1, numRuns: 300, examples: [["#ffffff"], ["#000000"], ["#ffff00"]] },
  );
});

test("a colour that is readable already is kept", () => {
  expect(brandColors("#603").light.accent).toBe("#660033");
  expect(brandColors("#FFCC00").dark.accent).toBe("#ffcc00");
});

test("nothing but a colour reaches the stylesheet", () => {
  expect(() => brandStylesheet("red}</style>")).toThrow("is not a colour");
});
