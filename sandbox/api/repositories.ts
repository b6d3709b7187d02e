import { found, Refusal } from "../refusal";
import { userShape } from "../shapes/accounts";
import { commitShape } from "../shapes/commits";
import { diffShapes } from "../shapes/diffs";
import { links, type Shape } from "../shapes/links";
import { nodeId } from "../shapes/node-ids";
import { repositoryShape, repositoryUrls, rolePermissionsShape } from "../shapes/repositories";
import { commitsBetween, mergeBase } from "../state/history";
import type { Commit, Repository, RequiredCheck } from "../state/model";
import { roleIn } from "../state/rights";
import { readContents } from "./contents";
import {
  type ApiCall,
  type Endpoints,
  NOT_ACCESSIBLE,
  paged,
  pagedList,
  type Reply,
  repositoryFor,
  requireInstallation,
} from "./endpoint";

const UNPAGED_COMMITS = 250;
const LEGACY_PERMISSIONS: Record<string, string> = { maintain: "write", triage: "read" };

function compare(call: ApiCall): Reply {
  const { world, query } = call;
  const { store } = world;
  const repository = repositoryFor(call, "contents", "read");
  world.traffic.refuseIfAsked("compare");
  if (world.traffic.faults.heavyCommits) throw new Refusal(502, "Server Error");
  const range = call.param("range");
  const resolve = (ref = ""): Commit =>
    found(store.state.commits.get(repository.branches.get(ref) ?? ref));
  const [baseRef, headRef] = range.split("...");
  const [base, head] = [resolve(baseRef), resolve(headRef)];
  const ahead = commitsBetween(store, base.sha, head.sha);
  const behind = commitsBetween(store, head.sha, base.sha);
  const ancestor = found(mergeBase(store, base.sha, head.sha), "No common ancestor");
  const { api, html } = repositoryUrls(world, repository);
  const statusIfAhead = behind.length > 0 ? "diverged" : "ahead";
  const statusOtherwise = behind.length > 0 ? "behind" : "identical";
  const toBody = (commits: Commit[]): Shape => ({
    url: `${api}/compare/${range}`,
    ...links(`${html}/compare/${range}`, {
      html: "",
      permalink: "",
      diff: ".diff",
      patch: ".patch",
    }),
    base_commit: commitShape(world, repository, base),
    merge_base_commit: commitShape(world, repository, ancestor),
    status: ahead.length > 0 ? statusIfAhead : statusOtherwise,
    ahead_by: ahead.length,
    behind_by: behind.length,
    total_commits: ahead.length,
    commits: commits.map((commit) => commitShape(world, repository, commit)),
    files:
      Number(query.get("page")) > 1 ? undefined : diffShapes(world, repository, ancestor, head),
  });
  const listed = world.traffic.listable(ahead);
  if (query.has("page") || query.has("per_page")) return paged(call, listed, toBody);
  return { body: toBody(listed.slice(-UNPAGED_COMMITS)) };
}

function rulesOn(
  repository: Repository,
  branch: string,
  via: RequiredCheck["via"],
): RequiredCheck[] {
  return repository.requiredChecks.filter((rule) => rule.branch === branch && rule.via === via);
}

export const repositoryEndpoints: Endpoints = {
  "GET /repos/:owner/:repo": (call) => {
    const shape = repositoryShape(call.world, repositoryFor(call, "metadata", "read"));
    return { body: { ...shape, network_count: 0, subscribers_count: 0 } };
  },
  "GET /repos/:owner/:repo/collaborators/:login/permission": (call) => {
    const { store } = call.world;
    const { installation } = requireInstallation(call);
    const repository = repositoryFor(call, "metadata", "read");
    if (store.installationCovering(repository) !== installation) {
      throw new Refusal(403, NOT_ACCESSIBLE);
    }
    const login = call.param("login");
    const account = store.accounts.first("login", login);
    const user = found(account?.type === "Organization" ? null : account, `${login} is not a user`);
    const given = roleIn(store, repository, user);
    const role = given === "none" && !repository.private ? "read" : given;
    const role_name = role === "none" ? "" : role;
    const permissions = rolePermissionsShape(role);
    const body = {
      permission: LEGACY_PERMISSIONS[role] ?? role,
      role_name,
      user: { ...userShape(call.world, user), permissions, role_name },
    };
    return { body };
  },
  "GET /repos/:owner/:repo/compare/:range(*)": compare,
  "GET /repos/:owner/:repo/contents": readContents,
  "GET /repos/:owner/:repo/contents/:path(*)": readContents,
  "GET /repos/:owner/:repo/git/matching-refs/:prefix(*)": (call) => {
    const repository = repositoryFor(call, "contents", "read");
    call.world.traffic.refuseIfAsked("refs");
    const { api } = repositoryUrls(call.world, repository);
    const body = [...repository.branches]
      .filter(([branch]) => `heads/${branch}`.startsWith(call.param("prefix")))
      .map(([branch, sha]) => ({
        ref: `refs/heads/${branch}`,
        node_id: nodeId("REF", `${repository.id}/${branch}`),
        url: `${api}/git/refs/heads/${branch}`,
        object: { type: "commit", sha, url: `${api}/git/commits/${sha}` },
      }));
    return { body };
  },
  "GET /repos/:owner/:repo/rules/branches/:branch(*)": (call) => {
    const repository = repositoryFor(call, "metadata", "read");
    return pagedList(call, rulesOn(repository, call.param("branch"), "ruleset"), (rule) => ({
      type: "required_status_checks",
      parameters: {
        strict_required_status_checks_policy: false,
        required_status_checks: [
          { context: rule.context, integration_id: rule.integrationId ?? undefined },
        ],
      },
      ruleset_source_type: "Repository",
      ruleset_source: call.world.store.fullName(repository),
      ruleset_id: repository.id,
    }));
  },
  "GET /repos/:owner/:repo/branches/:branch(*)": (call) => {
    const { world } = call;
    const repository = repositoryFor(call, "contents", "read");
    const name = call.param("branch");
    const tip = world.store.commit(found(repository.branches.get(name), "Branch not found"));
    const { api, html } = repositoryUrls(world, repository);
    const rules = rulesOn(repository, name, "classic");
    const body = {
      name,
      commit: commitShape(world, repository, tip),
      _links: { self: `${api}/branches/${name}`, html: `${html}/tree/${name}` },
      protected: repository.requiredChecks.some(({ branch }) => branch === name),
      protection: {
        enabled: rules.length > 0,
        required_status_checks: {
          enforcement_level: rules.length > 0 ? "non_admins" : "off",
          contexts: rules.map(({ context }) => context),
          checks: rules.map(({ context, integrationId }) => ({ context, app_id: integrationId })),
        },
      },
      protection_url: `${api}/branches/${name}/protection`,
    };
    return { body };
  },
};
