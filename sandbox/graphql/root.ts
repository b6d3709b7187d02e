import type { GraphQLResolveInfo } from "graphql";
import { type ApiCall, canSee } from "../api/endpoint";
import { parseNodeId } from "../shapes/node-ids";
import type { Repository } from "../state/model";
import { connection, TypedError } from "./connection";
import { accountNode, checkRunNode, commitNode, pullNode, repositoryNode } from "./nodes";
import { searchPulls } from "./search";

const notFound = (what: string): TypedError =>
  new TypedError("NOT_FOUND", `Could not resolve to ${what}.`);

function findNode(call: ApiCall, id: string): object | undefined {
  const { store } = call.world;
  const { prefix, key } = parseNodeId(id);
  const [first, sha = ""] = key.split("/");
  const number = Number(first);
  const visible = (repositoryId = 0): Repository | undefined => {
    const repository = store.repositories.get(repositoryId);
    return repository && canSee(call, repository) ? repository : undefined;
  };
  switch (prefix) {
    case "R": {
      const repository = visible(number);
      return repository && repositoryNode(call, repository);
    }
    case "C": {
      const [repository, commit] = [visible(number), store.state.commits.get(sha)];
      return repository && commit && commitNode(call, repository, commit);
    }
    case "PR": {
      const pull = store.pulls.get(number);
      const repository = visible(pull?.repositoryId);
      return repository && pull && pullNode(call, repository, pull);
    }
    case "CR": {
      const run = store.checkRuns.get(number);
      const repository = visible(run?.repositoryId);
      return repository && run && checkRunNode(call, repository, run);
    }
    default: {
      const account = ["U", "BOT", "O"].includes(prefix) ? store.accounts.get(number) : undefined;
      return account && accountNode(call, account);
    }
  }
}

/** The fields of `Query`. An error returned in place of a node becomes null and an entry in `errors`. */
export function queryRoot(call: ApiCall): object {
  const { store } = call.world;
  const node = (id: string): object =>
    findNode(call, id) ?? notFound(`a node with the global id of '${id}'`);
  const account = (login: string, ...types: string[]): object | null => {
    const match = store.accounts.first("login", login);
    return match && types.includes(match.type) ? accountNode(call, match) : null;
  };
  return {
    node: ({ id }: { id: string }) => node(id),
    nodes: ({ ids }: { ids: string[] }) => {
      if (ids.length <= 100) return ids.map(node);
      const message = `You may not provide more than 100 node ids; you provided ${ids.length}.`;
      return new TypedError("ARGUMENT_LIMIT", message);
    },
    repository: ({ owner, name }: { owner: string; name: string }) => {
      const repository = store.locate(owner, name)?.repository;
      if (repository && canSee(call, repository)) return repositoryNode(call, repository);
      return notFound(`a Repository with the name '${owner}/${name}'`);
    },
    search: (
      input: Parameters<ReturnType<typeof connection>>[0] & { query: string },
      context: unknown,
      info: GraphQLResolveInfo,
    ) => {
      const { rows, total } = searchPulls(call, input.query);
      const page = connection(
        () => ({ rows }),
        (pull) => pullNode(call, store.repositoryOf(pull), pull),
      );
      return { ...page(input, context, info), issueCount: total };
    },
    user: ({ login }: { login: string }) =>
      account(login, "User") ?? notFound(`a User with the login of '${login}'`),
    organization: ({ login }: { login: string }) =>
      account(login, "Organization") ?? notFound(`an Organization with the login of '${login}'`),
    repositoryOwner: ({ login }: { login: string }) => account(login, "User", "Organization"),
  };
}
