import { canSee, type ApiCall } from "../api/endpoint";
import type { Pull } from "../state/model";

const RESULT_CAP = 1_000;

/** The qualifiers that are simulated. Any other fails aloud. */
function toFilter({ world: { store } }: ApiCall, term: string): (pull: Pull) => boolean {
  const [, name, value = ""] = /^(\w+):(.+)$/.exec(term) ?? [];
  if (term === "is:pr" || term === "sort:updated-asc") return () => true;
  if (term === "is:queued") {
    return (pull) =>
      [...store.repositoryOf(pull).queues.values()]
        .flat()
        .some(({ number }) => number === pull.number);
  }
  if (name === "org" || name === "user") {
    const owner = store.accounts.first("login", value);
    return (pull) => store.repositoryOf(pull).ownerId === owner?.id;
  }
  if (name === "updated" && /^>=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(value)) {
    return ({ updatedAt }) => updatedAt >= value.slice(">=".length);
  }
  throw new Error(`The sandbox does not simulate the search term ${term}.`);
}

/** What the search index finds. `total` counts past the cap, as GitHub's `issueCount` does. */
export function searchPulls(call: ApiCall, query: string): { rows: Pull[]; total: number } {
  const { store, traffic } = call.world;
  const { searchLagSeconds = 0, searchCap = RESULT_CAP, searchFails } = traffic.faults;
  if (searchFails) throw new Error("Something went wrong while executing your query.");
  const filters = query.split(/\s+/).map((term) => toFilter(call, term));
  const indexedUntil = Date.now() - searchLagSeconds * 1000;
  const matches = store.pulls
    .all()
    .filter((pull) => {
      const repository = store.repositories.get(pull.repositoryId);
      return repository && filters.every((holds) => holds(pull)) && canSee(call, repository);
    })
    .filter(({ updatedAt }) => Date.parse(updatedAt) <= indexedUntil)
    .sort((a, b) => a.revision - b.revision);
  return { rows: matches.slice(0, searchCap), total: matches.length };
}
