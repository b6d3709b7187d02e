import type { Evaluation } from "../evaluate.server";
import { askOpenerToSign, describeBlock, describeOverride } from "./markdown";

/** A comment is read in the conversation; the check holds the long form. */
const LIST_BYTES = 12_000;

/** The text of our one comment on a pull request. */
export function reportComment(evaluation: Evaluation): string {
  const { agreement, passes, signingUrl } = evaluation;
  if (!agreement) return "This repository no longer asks for a Contributor License Agreement.";
  if (!passes) {
    return (
      askOpenerToSign(evaluation) ??
      `Thank you for this pull request! Before it can be merged, everyone who worked on it must be covered by the Contributor License Agreement. Here is what is missing:\n\n${describeBlock(evaluation, LIST_BYTES)}`
    );
  }
  return (
    describeOverride(evaluation) ??
    `Thank you! This pull request is now covered by the [Contributor License Agreement](${signingUrl}).`
  );
}
