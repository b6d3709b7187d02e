import { decide, type Appearance, type Coverage, type PersonVerdict } from "./verdict";

/** `commitIndexes` point into the reading's `commitShas`; null where an earlier release stored it. */
export type StoredAppearance = Appearance & { commitIndexes: number[] | null };

/** A maintainer's exception, with the pull request as it was stored when they gave it. */
export type Override = {
  reason: string;
  grantedBy: string;
  number: number | null;
  openerId: number | null;
  baseSha: string | null;
  commitShas: string[];
};

/** A pull request as it is stored now, with the overrides on its head: its own first, newest first. */
export type Reading = {
  number: number;
  baseSha: string;
  problem: string | null;
  appearances: StoredAppearance[];
  /** Empty unless there is an override to compare them with. */
  commitShas: string[];
  overrides: Override[];
};

/** What blocks a pull request. It passes when there is neither a blocker nor a problem. */
export type Obstacles = {
  blockers: PersonVerdict[];
  problem: string | null;
  /** The override that leaves the least, even if it leaves something. */
  override: Override | null;
};

type Remainder = { appearances: Appearance[]; problem: string | null };

/** The part of a pull request that an override's maker did not see. */
function unseenBy(override: Override, reading: Reading): Remainder {
  const seen = new Set(override.commitShas);
  const appearances = reading.appearances.flatMap((appearance): Appearance[] => {
    const { role, accountId, commitIndexes } = appearance;
    if (role === "opener") {
      const isSameAccount = accountId !== null && accountId === override.openerId;
      return isSameAccount || reading.number === override.number ? [] : [appearance];
    }
    const theirs = commitIndexes?.map((index) => reading.commitShas[index]!) ?? reading.commitShas;
    const unseen = theirs.filter((sha) => !seen.has(sha));
    if (unseen[0] === undefined) return [];
    if (!commitIndexes) return [appearance];
    return [{ ...appearance, commitSha: unseen[0], commitCount: unseen.length }];
  });
  // Commits that cannot be listed are known to be the same ones only between the same two ends.
  return { appearances, problem: reading.baseSha === override.baseSha ? null : reading.problem };
}

/** Whether a further override would add nothing. */
export function isWhollyOverridden(reading: Reading): boolean {
  return reading.overrides
    .map((override) => unseenBy(override, reading))
    .some(({ appearances, problem }) => appearances.length === 0 && problem === null);
}

export function countObstacles({ blockers, problem }: Obstacles): number {
  return blockers.length + (problem === null ? 0 : 1);
}

/** Whatever an override's maker did not see is decided as if there were no override. */
export function findObstacles(reading: Reading, coverage: Coverage): Obstacles {
  function judge(override: Override | null): Obstacles {
    const { appearances, problem } = override ? unseenBy(override, reading) : reading;
    const blockers = decide(appearances, coverage).filter(({ covered }) => !covered);
    return { blockers, problem, override };
  }
  const outcomes = reading.overrides.map(judge);
  return outcomes.toSorted((a, b) => countObstacles(a) - countObstacles(b))[0] ?? judge(null);
}
