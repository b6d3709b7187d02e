/** What changes the agreement under which a repository is, or who can see it. */
import { ALWAYS_IN_GROUP, OWNERS, PEOPLE } from "../model/cast";
import * as scopes from "../model/scopes";

export const scopeSteps = {
  toggleListed: {
    choose: (world, dice) => ({
      agreement: dice.pick(["wide", "group"]),
      repository: dice.pick(["widget", "gadget"]),
    }),
    predict: scopes.toggleListed,
    play(site, { agreement }, after) {
      const { listed } = after.agreements.find(({ label }) => label === agreement);
      const repositories = [...listed].map((repository) => site.names[repository]);
      if (agreement === "group") repositories.push(ALWAYS_IN_GROUP);
      return site.admin("PUT", `${site.path(agreement)}/repositories`, { repositories });
    },
  },
  deleteOrRestore: {
    choose(world, dice) {
      const deleted = world.agreements.find(({ isDeleted }) => isDeleted);
      return { agreement: (deleted ?? dice.pick(world.agreements)).label };
    },
    predict: scopes.deleteOrRestore,
    async play(site, { agreement }) {
      if (site.agreement(agreement).isDeleted) {
        return site.admin("POST", `${site.deletedAt.get(agreement)}/restore`);
      }
      const { owner, repo } = await site.admin("DELETE", site.path(agreement));
      site.deletedAt.set(agreement, `/api/agreements/${owner}/${repo}`);
    },
  },
  transfer: {
    choose: () => ({}),
    predict: scopes.transfer,
    async play(site, step, after) {
      const { place } = after.agreements.find(({ label }) => label === "own");
      const offer = { to: after.owners[place] };
      const { id } = await site.admin("POST", `${site.path("own")}/transfer`, offer);
      await site.admin("POST", `/api/transfers/${id}/accept`, { repo: site.names[place] });
    },
  },
  moveRepository: {
    choose: () => ({}),
    predict: scopes.moveRepository,
    async play(site, step, after) {
      await site.github.updateRepo(site.repo("widget"), { owner: after.owners.widget });
      await site.learnOf(after);
    },
  },
  renameRepository: {
    choose: (world, dice) => ({ repository: dice.pick(Object.keys(OWNERS)) }),
    async play(site, { at, repository }, after) {
      const name = `${repository}-${at}`;
      await site.github.updateRepo(site.repo(repository), { name });
      site.names[repository] = name;
      await site.learnOf(after);
    },
  },
  /** Everyone keeps their access, so no verdict may change. */
  togglePrivate: {
    choose: (world, dice) => ({ repository: dice.pick(Object.keys(OWNERS)) }),
    predict: scopes.togglePrivate,
    async play(site, { repository }, after) {
      const repo = site.repo(repository);
      for (const person of PEOPLE)
        await site.github.setCollaborator(repo, site.login(person), "read");
      await site.github.updateRepo(repo, { private: after.privateRepositories.has(repository) });
    },
  },
};
