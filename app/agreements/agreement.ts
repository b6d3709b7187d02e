import type { AgreementSettings } from "./settings";

export function holdingPath(id: number): string {
  return `/transferred/${id}`;
}

export type TextKind = "individual" | "corporate";
export type AgreementScope = "repository" | "account" | "group";

/** `:owner/:repo` in a path. `repo` is a repository's name, `~all`, `~slug`, or `~` and an id. */
export type AgreementAddress = { owner: string; repo: string };

export const ACCOUNT_WIDE = "~all";

/** `owner` and `repo` are its own address. */
export type Agreement = AgreementAddress &
  AgreementSettings & {
    id: number;
    accountId: number;
    scope: AgreementScope;
    repositoryId: number | null;
    /** What people call it: "acme/widget", "acme", or a group's name. */
    title: string;
    createdAt: Date;
    deletedAt: Date | null;
  };

export function addressOf(params: Record<string, string | undefined>): AgreementAddress {
  return { owner: params.owner ?? "", repo: params.repo ?? "" };
}

export function agreementPath({ owner, repo }: AgreementAddress): string {
  return `/agreements/${encodeURIComponent(owner)}/${encodeURIComponent(repo)}`;
}

export function versionLabel({ major, minor }: { major: number; minor: number }): string {
  return `${major}.${minor}`;
}

/** An imported signature of a text that is not kept here hangs on the oldest version that is. */
export function signedVersionLabel(
  version: { major: number; minor: number },
  isTextKept: boolean,
): string {
  return isTextKept ? versionLabel(version) : `earlier than ${versionLabel(version)}`;
}

export const kindLabels: Record<TextKind, string> = {
  individual: "Individual",
  corporate: "Corporate",
};

export const scopeLabels: Record<AgreementScope, string> = {
  repository: "One repository",
  account: "Whole account",
  group: "Group of repositories",
};

/** "Web & Mobile" gives `~web-mobile`. Slugs start with a letter, because `~12` is an id. */
export function groupAddress(name: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  // A name without Latin letters is spelt in code points, so that two such names differ.
  const slug = (words ?? [...name].map((letter) => letter.codePointAt(0)?.toString(36))).join("-");
  const isFit = words && /^[a-z]/.test(slug) && `~${slug}` !== ACCOUNT_WIDE;
  return `~${(isFit ? slug : `group-${slug}`).slice(0, 50).replace(/-$/, "")}`;
}
