const PLACEHOLDER = /^(?:[-–—?]*|#?n\/a|N\/A|#N\/A|NULL|NaN|\\N|\(none\))$/;
const LOGIN = /^[a-z\d][\w-]{0,38}(?:\[bot\])?$/i;
const PROFILE_URL =
  /^(?:https?:\/\/)?(?:www\.)?github\.com\/(?:orgs\/)?@?([^/?#]+)\/?(?:[?#].*)?$/i;
const EMAIL = /^[^\s@<>,;:"\p{Cc}]+@(?:[\p{L}\p{N}_-]+\.)+[\p{L}\p{N}-]+$/u;
const DOMAIN = /^(?:\*\.)?(?:[\p{L}\p{N}-]+\.)+[\p{L}\p{N}-]{2,}$/u;
const MAX_ADDRESS_LENGTH = 254;

/** Blank, or what people and databases write in place of a blank. */
export function isBlank(text: string): boolean {
  return text.length < 8 && PLACEHOLDER.test(text);
}

/** Reads `login`, `@login`, a profile's URL, or a Markdown link to one. */
export function readLogin(text: string): string | null {
  if (text.length > 300) return null;
  if (LOGIN.test(text)) return text;
  const plain = text.normalize("NFKC").replace(/^\[[^\]]*\]\((.*)\)$/, "$1");
  const login = PROFILE_URL.exec(plain)?.[1] ?? plain.replace(/^'?@/, "");
  return LOGIN.test(login) ? login : null;
}

/** Reads `address`, `mailto:address` or `Name <address>`. */
export function readAddress(text: string): { email: string; name: string | null } | null {
  if (text.length > 1000 || !text.includes("@")) return null;
  const [, name = "", inner = text] = /^([^<>]*)<([^<>]*)>$/.exec(text) ?? [];
  const email = inner.trim().replace(/^mailto:([^?]*).*$/i, "$1");
  if (email.length > MAX_ADDRESS_LENGTH || !EMAIL.test(email)) return null;
  return { email, name: name.trim().replace(/^"(.*)"$/, "$1") || null };
}

export function readDomain(text: string): string | null {
  const domain = text.replace(/^\*?@/, "").replace(/^\*?\.|^\*/, "*.");
  return domain.length <= MAX_ADDRESS_LENGTH && DOMAIN.test(domain) ? domain : null;
}

/**
 * Reads an id through a spreadsheet's number formats. 1.000001E+06 still has every digit;
 * 1.0E+06 has lost some, and taking it at face value would name a stranger's account.
 */
export function readAccountId(text: string): number | "rounded" | null {
  if (text.length > 30) return null;
  const scientific = /^([1-9])(?:[.,](\d+))?e\+?(\d+)$/i.exec(text);
  if (scientific) {
    const [, whole, fraction = "", exponent] = scientific;
    if (fraction.length < Number(exponent)) return "rounded";
    return asId(Number(`${whole}.${fraction}e${exponent}`));
  }
  const digits = /^'?(\d{1,3}(?:[,.'’\s]\d{3})+|\d+)(?:[.,]0{1,2})?$/.exec(text)?.[1];
  return digits ? asId(Number(digits.replace(/\D/g, ""))) : null;
}

function asId(number: number): number | null {
  return Number.isSafeInteger(number) && number > 0 ? number : null;
}
