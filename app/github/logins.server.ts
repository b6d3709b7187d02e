import type { Services } from "~/platform/context";
import { query, unlessRefused } from "./graphql.server";
import { fetchAccountByLogin } from "./people.server";
import { leaveReserve } from "./quota.server";
import type { Account } from "./types";

export const LOGINS_PER_CALL = 100;

type Owner = {
  type: "User" | "Organization";
  databaseId: number | null;
  login: string;
  avatarUrl: string;
};

function holdersQuery(count: number): string {
  const indexes = Array.from({ length: count }, (_, index) => index);
  return `query Holders(${indexes.map((index) => `$l${index}: String!`).join(", ")}) {
    ${indexes.map((index) => `l${index}: repositoryOwner(login: $l${index}) { ...holder }`).join("\n")}
  }
  fragment holder on RepositoryOwner {
    type: __typename login avatarUrl ... on User { databaseId } ... on Organization { databaseId }
  }`;
}

/** In one call. Null if GraphQL withholds an id. */
export async function queryHolders(
  services: Services,
  installationId: number,
  logins: string[],
): Promise<Map<string, Account> | null> {
  const accounts = new Map<string, Account>();
  if (logins.length === 0) return accounts;
  const variables = Object.fromEntries(logins.map((login, index) => [`l${index}`, login]));
  const text = holdersQuery(logins.length);
  const found = await query<Record<string, Owner | null>>(
    services,
    installationId,
    text,
    variables,
  );
  for (const [index, login] of logins.entries()) {
    const owner = found[`l${index}`];
    if (!owner) continue;
    const { databaseId: id, ...rest } = owner;
    if (!id) return null;
    accounts.set(login, { id, ...rest });
  }
  return accounts;
}

/** Who holds each of up to `LOGINS_PER_CALL` logins now. A login that nobody holds is absent. */
export async function fetchAccountsByLogin(
  services: Services,
  installationId: number,
  logins: string[],
): Promise<Map<string, Account>> {
  // GraphQL finds no App by its login.
  const isBot = (login: string): boolean => login.endsWith("[bot]");
  const people = logins.filter((login) => !isBot(login));
  const queried = await unlessRefused(queryHolders(services, installationId, people));
  if (!queried) await leaveReserve(services, installationId, "loginsOneByOne");
  const accounts = queried ?? new Map<string, Account>();
  for (const login of queried ? logins.filter(isBot) : logins) {
    const account = await fetchAccountByLogin(services, installationId, login);
    if (account) accounts.set(login, account);
  }
  return accounts;
}
