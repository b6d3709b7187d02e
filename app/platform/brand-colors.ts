type Rgb = readonly number[];

export interface Accent {
  /** For links, focus rings and filled buttons. */
  accent: string;
  /** For text on a filled button. */
  onAccent: string;
}

const fountainPenBlue = "#274bb5";

/** WCAG AA asks for 4.5; the rest is room for backgrounds tinted with the accent. */
const wantedContrast = 5;

/** `ground` is the theme's least contrasting background: `sunken` in styles/theme.css. */
const themes = {
  light: { ground: "#f2f0ea", towards: "#000000", onAccent: "#ffffff" },
  dark: { ground: "#23272e", towards: "#ffffff", onAccent: "#131519" },
};

/** The operator's colour, darkened or lightened just enough to be readable in each theme. */
export function brandColors(primaryColor: string | null): Record<keyof typeof themes, Accent> {
  const color = parseHex(primaryColor ?? fountainPenBlue);
  return { light: readable(color, themes.light), dark: readable(color, themes.dark) };
}

export function brandStylesheet(primaryColor: string | null): string {
  const { light, dark } = brandColors(primaryColor);
  const rule = ({ accent, onAccent }: Accent): string =>
    `:root{--accent:${accent};--on-accent:${onAccent}}`;
  return `${rule(light)}@media screen and (prefers-color-scheme:dark){${rule(dark)}}`;
}

function readable(color: Rgb, { ground, towards, onAccent }: (typeof themes)["light"]): Accent {
  const [background, extreme] = [parseHex(ground), parseHex(towards)];
  let accent = color;
  for (let step = 1; step <= 50 && contrast(accent, background) < wantedContrast; step++) {
    accent = color.map((channel, index) =>
      Math.round(channel + ((extreme[index] ?? 0) - channel) * (step / 50)),
    );
  }
  return {
    accent: `#${accent.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`,
    onAccent,
  };
}

function parseHex(hex: string): Rgb {
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$/i.exec(hex)?.[1];
  if (!digits) throw new Error(`“${hex}” is not a colour. Write it like #274bb5.`);
  const full = digits.length === 3 ? digits.replace(/./g, "$&$&") : digits;
  return [0, 2, 4].map((start) => parseInt(full.slice(start, start + 2), 16));
}

function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminance(color: Rgb): number {
  const [red = 0, green = 0, blue = 0] = color.map((channel) => {
    const share = channel / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
