/** Accounts, logins and addresses: checks.md, "How a commit is matched to an account". */
import { skipIf } from "./world";

export const keysWhere = (record, test) => Object.keys(record).filter((key) => test(record[key]));

export const holderOfLogin = (world, login) => keysWhere(world.logins, (l) => l === login)[0];
export const proverOf = (world, address) => world.proofs[address]?.person ?? null;
export const hasEverProved = (world, person, address) =>
  world.everProved.has(`${person} ${address}`);

/** Someone who signs in by mail goes by the address that got the link. */
export function provedAddresses(world, person, { evenOld = false } = {}) {
  if (person.includes("@")) return [person];
  return keysWhere(world.proofs, (proof) => proof.person === person && (evenOld || !proof.isOld));
}

export function needSession(world, person) {
  skipIf(!world.signedIn.has(person), "They have not signed in");
}

export function signIn(world, { person }) {
  world.signedIn.add(person);
  for (const address of provedAddresses(world, person, { evenOld: true })) {
    delete world.proofs[address];
  }
  for (const address of keysWhere(world.holders, (holder) => holder === person)) {
    world.proofs[address] = { person, isOld: false };
    world.everProved.add(`${person} ${address}`);
  }
}

export function moveAddress(world, { address, to }) {
  skipIf(world.holders[address] === to, "They have it already");
  world.holders[address] = to;
}

export function letAYearPass(world) {
  for (const proof of Object.values(world.proofs)) proof.isOld = true;
}

export function swapLogins(world, { a, b }) {
  skipIf(a === b, "It takes two");
  [world.logins[a], world.logins[b]] = [world.logins[b], world.logins[a]];
}
