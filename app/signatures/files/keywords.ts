import { headerKey } from "./table";
import type { FileSignature } from "./types";

const YES = /^(?:true|yes|y|x|1|ok|signed|approved|accepted|active|valid|wahr|ja|vrai|oui|si)$/;
const NO =
  /^(?:false|no|n|0|unsigned|notsigned|pending|declined|rejected|revoked|expired|inactive|invalid|falsch|nein|faux|non)$/;

export function readYesNo(text: string): boolean | null {
  const word = headerKey(text);
  if (YES.test(word) || /^[✓✔✅☑]/u.test(text)) return true;
  return NO.test(word) || /^[✗✘❌☐]/u.test(text) ? false : null;
}

export function readKind(text: string): FileSignature["kind"] | null {
  const word = headerKey(text);
  if (/^(?:individual|icla|person|personal)(?:cla)?$/.test(word)) return "individual";
  return /^(?:corporate|ccla|company|entity|organi[sz]ation)(?:cla)?$/.test(word)
    ? "corporate"
    : null;
}

/** Our own words for a source decide how a row is imported. Another tool's are kept as they are. */
export function readSource(text: string | null): string | null {
  const word = headerKey(text ?? "");
  return /^(?:online|api|manual|imported)$/.test(word) ? word : text;
}
