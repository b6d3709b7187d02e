import { domainToASCII, domainToUnicode } from "node:url";
import knownProviders from "email-providers";
import { parse } from "tldts";

/** Providers and relays that developers use and the package lacks. */
const furtherProviders = `addy.io anonaddy.com anonaddy.me disroot.org duck.com fastmail.com
  fastmail.fm keemail.me mailfence.com mozmail.com passmail.com passmail.net pobox.com posteo.de
  posteo.eu posteo.net posteo.org protonmail.ch protonmail.com riseup.net runbox.com simplelogin.co
  simplelogin.com slmail.me startmail.com tuta.com tuta.io tutamail.com tutanota.com tutanota.de
  zohomail.com`.split(/\s+/);

const providers = new Set([...knownProviders, ...furtherProviders]);
// Reserved for documentation, so nobody has a mailbox there.
providers.delete("example.com");

const HOST_NAME =
  /^(?=.{1,253}$)([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z]([a-z0-9-]{0,61}[a-z0-9])?$/;

export type DomainRule = { value: string; unicodeValue: string | null };

function isAtOrUnder(domain: string, parent: string): boolean {
  return domain === parent || domain.endsWith(`.${parent}`);
}

/** Why an address at this domain says nothing about an employer; null if it does. */
function objectionTo(domain: string): string | null {
  if (domain.startsWith("users.noreply.") || isAtOrUnder(domain, "noreply.github.com")) {
    return "is GitHub's noreply domain, where every account has an address";
  }
  const registrable = parse(domain, { allowPrivateDomains: true }).domain;
  if (!registrable) return "is a public suffix, shared by unrelated owners";
  if (providers.has(domain) || providers.has(registrable)) {
    return "is a public mail provider, where anyone can get an address";
  }
  return null;
}

/** `acme.example` or `*.acme.example`, in any case or script; a leading "@" is ignored. */
export function readDomainRule(text: string): DomainRule | { problem: string } {
  const [, wildcard = "", typed = ""] = /^@?(\*\.)?(.*?)\.?$/s.exec(text.trim()) ?? [];
  // The URL parser would quietly cut a path or port off, and decode escapes.
  const domain = /[\s/\\?#:@%]/.test(typed) ? "" : domainToASCII(typed);
  if (!HOST_NAME.test(domain)) {
    return { problem: `“${text}” is not a domain. Write it as acme.example or *.acme.example.` };
  }
  const objection = objectionTo(domain);
  if (objection) return { problem: `${domain} ${objection}. List those people one by one.` };
  const unicode = domainToUnicode(domain);
  return { value: wildcard + domain, unicodeValue: unicode === domain ? null : wildcard + unicode };
}

export function domainOf(address: string): string {
  return domainToASCII(address.slice(address.lastIndexOf("@") + 1));
}

function withoutWildcard(rule: string): string {
  return rule.replace("*.", "");
}

/** An address vouches for its own domain and those under it, never for the one above. */
export function provesDomain(address: string, rule: string): boolean {
  const held = domainOf(address);
  return HOST_NAME.test(held) && !objectionTo(held) && isAtOrUnder(withoutWildcard(rule), held);
}

/** Whether `rule` is the domain of `other` or one under it, or a wildcard above it. */
export function overlaps(rule: string, other: string): boolean {
  const [own, theirs] = [withoutWildcard(rule), withoutWildcard(other)];
  return isAtOrUnder(own, theirs) || (own !== rule && isAtOrUnder(theirs, own));
}
