import { headerKey } from "./table";
import type { ColumnTarget, FileSignature } from "./types";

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

/** Header names for each target, the surest first. Case, spaces and punctuation do not count. */
const NAMES: [ColumnTarget, string][] = [
  [
    "login",
    `github username, github login, github handle, github user, github account, github name,
     github account name, gh username, gh login, gh handle, gh user, github, login, username,
     user login, login name, handle, github profile, github url, github profile url, github link,
     profile url, user, account, benutzername, github benutzername, nom d'utilisateur, identifiant,
     usuario, nombre de usuario, gebruikersnaam, логин, ユーザー名, 用户名`,
  ],
  ["accountId", "github account id, github user id, github id, account id, user id, id"],
  [
    "email",
    `email, email address, e-mail adresse, mail, mail address, contact email, signer email,
     contributor email, user email, github email, commit email, work email, primary email, courriel,
     adresse e-mail, correo, correo electrónico, e-mailadres, почта, メールアドレス, 邮箱`,
  ],
  [
    "name",
    `name, full name, legal name, full legal name, real name, signer name, contributor name,
     signatory name, signatory, display name, github profile name, signer, contributor, signed by,
     vollständiger name, nom complet, nom, nombre, nombre completo, nome, naam, имя, 氏名, 姓名`,
  ],
  ["firstName", "first name, given name, forename, vorname, prénom"],
  ["lastName", "last name, family name, surname, nachname, nom de famille"],
  [
    "signedAt",
    `signed at, date signed, signed date, signed on, signature date, signature time, signing date,
     sign date, date of signature, date of signing, cla date, cla signed date, cla signed on,
     date cla signed, accepted at, accepted on, agreed at, agreed on, date, created at, timestamp,
     created, date time, when, datum, unterschrieben am, unterzeichnet am, zeitstempel,
     date de signature, horodateur, fecha, fecha de firma, data, дата, 日付, 日期`,
  ],
  [
    "revokedAt",
    `revoked at, date revoked, revoked on, revoked date, revocation date, withdrawn at,
     withdrawn on, revoked, withdrawn, widerrufen am`,
  ],
  ["revokeReason", "revocation reason, revoke reason, reason for revoking"],
  ["version", "cla version, agreement version, gist version, version"],
  ["textHash", "text hash"],
  ["ip", "ip address, ip"],
  ["source", "source, origin"],
  ["kind", "kind, type, cla type, signature type, agreement type"],
  ["companyName", "company name, company, organisation, organization, employer"],
  ["companyTitle", "company title, signatory title, job title, title"],
  ["companyDomains", "approved domains, domain approval list, company domains, company domain"],
  ["companyEmails", "approved emails, email approval list, company emails"],
  ["companyLogins", "approved logins, github username approval list, company logins"],
  [
    "companyOrganizations",
    "approved organisations, github org approval list, company organizations",
  ],
  ["inForce", "signed, cla signed, signed cla, has signed, approved, status, cla status"],
];

export interface HeaderMatch {
  target: ColumnTarget;
  /** Lower wins when two columns claim one target. */
  rank: number;
}

const MATCHES = new Map<string, HeaderMatch>(
  NAMES.flatMap(([target, names]) =>
    names.split(",").map((name, rank) => [headerKey(name), { target, rank }] as const),
  ),
);

/** Also understands a form's wording: "What is your GitHub username? (required)". */
export function matchHeader(header: string): HeaderMatch | undefined {
  const bare = header
    .slice(0, 200)
    .replace(/\([^)]*\)|\[[^\]]*\]/g, "")
    .replace(/^\s*(?:what is |what's |please enter |enter )?your /i, "");
  const key = headerKey(bare);
  return (
    MATCHES.get(headerKey(header)) ??
    MATCHES.get(key) ??
    MATCHES.get(key.replace(/e?s$/, "")) ??
    MATCHES.get(key.replace(/s$/, ""))
  );
}

export function identifiesSigner(target: ColumnTarget | undefined): boolean {
  return target === "login" || target === "accountId" || target === "email";
}
