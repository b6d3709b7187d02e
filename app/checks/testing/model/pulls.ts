/**
 * Pull requests. `history` is every commit up to the head, and the base has the first `inBase`.
 * A commit's author, committer and co-author are addresses.
 */
import { BOT, homeAddress, SERVER } from "./cast";
import { proverOf } from "./people";
import { governing } from "./scopes";
import { labelled, skipIf } from "./world";

export const commitsOf = ({ history, inBase }) => history.slice(inBase);
export const headOf = ({ history }) => history.at(-1).label;

const made = (world, commits) =>
  commits.map((commit, index) => ({ ...commit, label: `commit ${world.now}.${index}` }));

export function openPull(world, label) {
  const pull = labelled(world.pulls, label);
  skipIf(!pull.isOpen, "It is closed");
  return pull;
}

function add(world, { repository, opener, history, hasOwnBase }) {
  const label = `pull ${world.now}`;
  world.pulls.push({ label, repository, opener, history, hasOwnBase, inBase: 0, isOpen: true });
}

export function open(world, { commits, ...pull }) {
  add(world, { ...pull, history: made(world, commits) });
}

/** `by` merges the base in on GitHub. Only a line that they type there makes them an author. */
export function openAndMerge(world, { by, how, ...pull }) {
  const merge = how === "typing" ? { author: homeAddress(by) } : {};
  open(world, {
    ...pull,
    hasOwnBase: true,
    commits: [{ author: homeAddress(pull.opener) }, merge],
  });
}

export function openWithSameHead(world, { pull: label, opener }) {
  const { repository, history, hasOwnBase } = openPull(world, label);
  skipIf(hasOwnBase, "Its base's commits would come along");
  add(world, { repository, opener, history });
}

export function push(world, { pull: label, commits, force }) {
  const pull = openPull(world, label);
  const kept = force ? pull.history.slice(0, pull.inBase) : pull.history;
  pull.history = [...kept, ...made(world, commits)];
}

export function closeOrReopen(world, { pull: label }) {
  const pull = labelled(world.pulls, label);
  pull.isOpen = !pull.isOpen;
  pull.wasClosed = true;
}

/** From the default branch to one that has all commits but the last, or back. */
export function changeBase(world, { pull: label }) {
  const pull = openPull(world, label);
  skipIf(pull.hasOwnBase, "Its base's commits would come along");
  skipIf(pull.history.length === 1, "No commit would be left");
  pull.inBase = pull.inBase > 0 ? 0 : pull.history.length - 1;
}

/** The account that GitHub links to an address, or else the one that last proved it here. */
const personAt = (world, address) =>
  address === BOT ? BOT : (world.holders[address] ?? proverOf(world, address));

/** Everyone who counts, once for each place in which they appear. */
export function appearancesIn(world, pull) {
  const inCommits = commitsOf(pull).flatMap(({ label, ...roles }) =>
    Object.entries(roles)
      .filter(([role, address]) => role !== "committer" || address !== SERVER)
      .map(([role, address]) => ({
        role,
        place: `${label} ${role}`,
        address,
        person: personAt(world, address),
      })),
  );
  return [{ role: "opener", place: `opened by ${pull.opener}`, person: pull.opener }, ...inCommits];
}

/** An exception covers what its maker saw: those people, in those commits, under that head. */
export function override(world, { pull: label }) {
  const pull = openPull(world, label);
  const agreement = governing(world, pull.repository);
  skipIf(!agreement, "It has no check");
  world.overrides.push({ agreement, head: headOf(pull), seen: appearancesIn(world, pull) });
}
