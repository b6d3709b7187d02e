/** What happens on GitHub: pull requests, accounts, groups, and the weather of its API. */
import { sql } from "kysely";
import { toggleMembership } from "../model/agreements";
import { AI_TOOL, BOT, GROUPS, homeAddress, OWNERS, PEOPLE, SERVER } from "../model/cast";
import * as people from "../model/people";
import * as pulls from "../model/pulls";
import { claimSignatures } from "../model/signatures";
import { skipIf } from "../model/world";
import { passes } from "../oracle";
import { anyAddress, anyPerson } from "./choices";

function anyCommits(dice, opener) {
  const address = () =>
    dice.pick([
      ...Array(4).fill(homeAddress(opener)),
      ...Array(2).fill(homeAddress(anyPerson(dice))),
      ...Array(2).fill(anyAddress(dice)),
    ]);
  return dice.some(2, () => ({
    author: dice.chance(0.08) ? dice.pick([BOT, AI_TOOL, SERVER]) : address(),
    ...dice.maybe(0.2, { committer: dice.pick([address(), SERVER]) }),
    ...dice.maybe(0.2, { coAuthor: dice.pick([address(), address(), BOT, AI_TOOL]) }),
  }));
}

/** Every git name is someone's login, since a name must identify nobody. */
function gitCommits(site, commits) {
  const name = site.login("ann");
  const email = (address) => (address === BOT ? site.botAddress : address);
  const identity = (address) => ({
    name: address === SERVER ? "GitHub Enterprise" : name,
    email: email(address),
  });
  return commits.map(({ author, committer = author, coAuthor }) => ({
    author: identity(author),
    committer: identity(committer),
    message: coAuthor ? `Work\n\nCo-authored-by: ${name} <${email(coAuthor)}>` : "Work",
  }));
}

const anyPull = (world, dice) => ({ pull: dice.pick(world.pulls).label });
const pullIn = (world, label) => world.pulls.find((pull) => pull.label === label);

export const pullSteps = {
  open: {
    choose(world, dice) {
      const opener = anyPerson(dice);
      const repository = dice.pick(["widget", "widget", ...Object.keys(OWNERS)]);
      return { repository, opener, commits: anyCommits(dice, opener) };
    },
    predict: pulls.open,
    async play(site, { at, repository, opener, commits }) {
      const pull = { opener: site.login(opener), commits: gitCommits(site, commits) };
      const { number } = await site.github.openPull(site.repo(repository), pull);
      site.ids.set(`pull ${at}`, number);
    },
  },
  openAndMerge: {
    choose: (world, dice) => ({
      repository: dice.pick(["widget", "widget", ...Object.keys(OWNERS)]),
      opener: anyPerson(dice),
      by: anyPerson(dice),
      how: dice.pick(["updating", "keeping a side", "typing"]),
      isUnsigned: dice.chance(0.5),
    }),
    predict: pulls.openAndMerge,
    async play(site, { at, repository, opener, by, how, isUnsigned }) {
      const { github } = site;
      const [repo, base] = [site.repo(repository), `base-${at}`];
      const writing = (contents) =>
        gitCommits(site, [{ author: homeAddress(opener) }]).map((one) => ({ ...one, contents }));
      await github.pushBranch(repo, { branch: base, commits: writing({ code: "first\n" }) });
      const pull = { opener: site.login(opener), base, commits: writing({ code: "ours\n" }) };
      const { number } = await github.openPull(repo, pull);
      site.ids.set(`pull ${at}`, number);
      const file = how === "updating" ? "other" : "code";
      await github.pushBranch(repo, { branch: base, commits: writing({ [file]: "theirs\n" }) });
      const contents = { code: how === "typing" ? "ours\ntyped\n" : "ours\n" };
      await github.setHosting(isUnsigned ? { enterpriseCommitter: { email: SERVER } } : {});
      if (how === "updating") await github.updateBranch(repo, number, site.login(by));
      else await github.resolveConflicts(repo, number, { by: site.login(by), contents });
      // Comparisons that keep failing are asked for again only after an hour, or on a re-check.
      if (site.weather.errorRate > 0) site.needRecheck.add(`pull ${at}`);
    },
  },
  openWithSameHead: {
    choose: (world, dice) => ({ ...anyPull(world, dice), opener: anyPerson(dice) }),
    predict: pulls.openWithSameHead,
    async play(site, { at, pull, opener }) {
      const { repo, number: headOf } = site.pull(pull);
      const second = { opener: site.login(opener), headOf, commits: [] };
      site.ids.set(`pull ${at}`, (await site.github.openPull(repo, second)).number);
    },
  },
  push: {
    choose(world, dice) {
      const { label, opener } = dice.pick(world.pulls);
      return { pull: label, commits: anyCommits(dice, opener), force: dice.chance(0.5) };
    },
    predict: pulls.push,
    play(site, { pull, commits, force }) {
      const { repo, number } = site.pull(pull);
      return site.github.push(repo, number, { commits: gitCommits(site, commits), force });
    },
  },
  closeOrReopen: {
    choose: anyPull,
    predict: pulls.closeOrReopen,
    play(site, { pull }) {
      const { repo, number } = site.pull(pull);
      const state = pullIn(site.world, pull).isOpen ? "closed" : "open";
      return site.github.updatePull(repo, number, { state });
    },
  },
  changeBase: {
    choose: anyPull,
    predict: pulls.changeBase,
    async play(site, { at, pull }, after) {
      const { repo, number } = site.pull(pull);
      const landCount = pullIn(after, pull).inBase;
      const base = landCount > 0 ? `release-${at}` : "main";
      if (landCount) await site.github.pushBranch(repo, { branch: base, land: number, landCount });
      await site.github.updatePull(repo, number, { base });
    },
  },
  override: {
    choose: anyPull,
    predict(world, step) {
      skipIf(passes(world, pulls.openPull(world, step.pull)) !== false, "It is not blocked");
      pulls.override(world, step);
    },
    async play(site, { pull }) {
      const { repo, number, path } = site.pull(pull);
      // The maintainer looks at the pull request as it is.
      await site.whenSettled();
      const { headSha } = await site.github.pull(repo, number);
      await site.admin("POST", `${path}/override`, { headSha, reason: "A typo" });
    },
  },
};

export const accountSteps = {
  signIn: {
    choose: (world, dice) => ({ person: anyPerson(dice) }),
    predict(world, step) {
      people.signIn(world, step);
      claimSignatures(world, step);
    },
    play: (site, { person }) => site.signIn(person),
  },
  moveAddress: {
    choose: (world, dice) => ({ address: anyAddress(dice), to: dice.pick([...PEOPLE, null]) }),
    predict: people.moveAddress,
    async play(site, { address, to }, after) {
      for (const person of [site.world.holders[address], to].filter(Boolean)) {
        await site.github.updateUser(site.login(person), { emails: site.emailsOf(after, person) });
      }
      for (const { label, history } of after.pulls) {
        if (history.flatMap(Object.values).includes(address)) site.needRecheck.add(label);
      }
    },
  },
  letAYearPass: {
    choose: () => ({}),
    predict: people.letAYearPass,
    async play(site) {
      const ageing = sql`update verified_emails set verified_at = verified_at - interval '366 days'`;
      await ageing.execute(site.app.services.db);
      site.needsSweep = true;
    },
  },
  swapLogins: {
    choose: (world, dice) => ({ a: anyPerson(dice), b: anyPerson(dice) }),
    predict: people.swapLogins,
    async play(site, { a, b }) {
      await site.github.updateUser(site.login(a), { login: "between" });
      await site.github.updateUser(site.login(b), { login: site.login(a) });
      await site.github.updateUser("between", { login: site.login(b) });
      for (const { label } of site.world.pulls) site.needRecheck.add(label);
    },
  },
  toggleMembership: {
    choose: (world, dice) => ({ group: dice.pick(Object.keys(GROUPS)), person: anyPerson(dice) }),
    predict: toggleMembership,
    async play(site, { group, person }, after) {
      const { github } = site;
      const [login, joins] = [site.login(person), after.groups[group].has(person)];
      if (group === "staff") {
        await github[joins ? "addTeamMember" : "removeTeamMember"]("acme", group, login);
      } else if (joins) await github.setMember(group, login, { public: group === "club" });
      else await github.removeMember(group, login);
      site.needsSweep ||= group === "club";
    },
  },
};

/** These must change no verdict. */
export const noiseSteps = {
  weather: {
    choose: (world, dice) => ({
      webhooks: dice.pick(["calm", "lost", "doubled", "reordered"]),
      errorRate: dice.pick([0, 0.3]),
      seed: dice.below(1000),
      throughRest: dice.chance(0.3),
    }),
    play: (site, weather) => site.setWeather(weather),
  },
  work: { choose: () => ({}), play: (site) => site.startWork() },
};
