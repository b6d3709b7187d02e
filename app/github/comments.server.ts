import type { Services } from "~/platform/context";
import { requireCredentials } from "./client.server";
import { isForbidden, isHttpFailure, unlessMissing } from "./failures.server";
import type { RepositoryRef } from "./types";

/**
 * `final`: the conversation is locked, say, or interactions are limited. `unclear`: GitHub answers
 * 422 both to a comment that it will never take and to one that came too fast.
 */
export function commentRefusal(error: unknown): "final" | "unclear" | null {
  return isForbidden(error) ? "final" : isHttpFailure(error, 422) ? "unclear" : null;
}

/** Sent once only: after an error the comment may exist all the same. */
export async function createComment(
  { github }: Services,
  { installationId, owner, name }: RepositoryRef,
  number: number,
  body: string,
): Promise<number> {
  const { data } = await github
    .asInstallation(installationId, { attempts: 1, isLimitedApart: true })
    .request("POST /repos/{owner}/{repo}/issues/{issue_number}/comments", {
      owner,
      repo: name,
      issue_number: number,
      body,
    });
  return Number(data.id);
}

/** False when someone has deleted the comment. */
export async function updateComment(
  { github }: Services,
  { installationId, owner, name }: RepositoryRef,
  commentId: number,
  body: string,
): Promise<boolean> {
  const reply = await unlessMissing(
    github
      .asInstallation(installationId, { isLimitedApart: true })
      .request("PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", {
        owner,
        repo: name,
        comment_id: commentId,
        body,
      }),
  );
  return reply !== null;
}

export async function findOwnComment(
  { github }: Services,
  { installationId, owner, name }: RepositoryRef,
  number: number,
): Promise<number | null> {
  const { appId } = await requireCredentials(github);
  const comments = await github
    .asInstallation(installationId)
    .paginate("GET /repos/{owner}/{repo}/issues/{issue_number}/comments", {
      owner,
      repo: name,
      issue_number: number,
      per_page: 100,
    });
  const own = comments.find(
    (comment) => comment.user?.type === "Bot" && comment.performed_via_github_app?.id === appId,
  );
  return own ? Number(own.id) : null;
}
