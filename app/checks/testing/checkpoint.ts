import { predict } from "./oracle";
import { Disagreement } from "./site";

/** The product asks GitHub who holds a login at most once in 3 seconds. */
const LOGIN_REMEMBERED_MS = 3500;

async function compareCheck(site, { pull, passes, isGoverned, isAlone }) {
  const { repo, number } = site.pull(pull);
  const comments = await site.github.comments(repo, number);
  if (comments.length > 1) throw new Disagreement(pull, `it has ${comments.length} comments`);
  if (passes === undefined) return;

  const [run] = await site.github.checks(repo, (await site.github.pull(repo, number)).headSha);
  const expected = passes ? "success" : "failure";
  const found = run?.conclusion ?? (isGoverned ? "missing" : "success");
  if (found !== expected) {
    throw new Disagreement(pull, `its check is ${found}, not ${expected}\n${run?.output.summary}`);
  }
  const asks = /Before it can be merged|please \*\*\[/.test(comments[0]?.body ?? "");
  if (isAlone && asks === passes) throw new Disagreement(pull, "its comment belies its check");
}

async function comparePerson(site, { agreement, person, reasons }) {
  const login = site.login(person);
  const last = site.asked.get(login);
  if (last && last.person !== person && Date.now() - last.time < LOGIN_REMEMBERED_MS) return;
  const { covered, reason } = await site.admin("GET", `${site.path(agreement)}/check/${login}`);
  site.asked.set(login, { person, time: Date.now() });
  if (covered ? reasons.includes(reason.replace("_offline", "")) : reasons.length === 0) return;
  const [found, expected] = [covered ? "covered" : "blocked", reasons.join(" or ") || "blocked"];
  throw new Disagreement(`${person} under ${agreement}`, `${found} (${reason}), not ${expected}`);
}

/** Once the product has caught up, every check and every person's coverage is the oracle's. */
export function checkpoint(site) {
  const { checks, people } = predict(site.world);
  return site.whenSettled(async () => {
    for (const person of people) await comparePerson(site, person);
    for (const check of checks) await compareCheck(site, check);
  });
}
