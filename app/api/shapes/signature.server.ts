import * as v from "valibot";
import { textKind } from "~/agreements/schemas";
import type { Context } from "~/platform/context";
import { loadRecord } from "~/signatures/find.server";
import { signatureSources, signatureStates, type SignatureRecord } from "~/signatures/record";
import { approval } from "./company";
import {
  described,
  flag,
  integer,
  integerOrNull,
  moment,
  momentOrNull,
  shape,
  text,
  textOrNull,
} from "./parts";

const answerShape = shape("Answer", {
  key: textOrNull,
  label: described(text, "The label that the answer was given under."),
  value: v.union([text, flag]),
});

export const signatureShape = shape("Signature", {
  id: integer,
  kind: textKind,
  state: v.picklist(signatureStates),
  version: described(textOrNull, "Null for an imported signature of a text older than any here."),
  textSha256: text,
  agreementName: described(text, "What the agreement was called when this was recorded."),
  accountId: described(integerOrNull, "GitHub's id for the signer."),
  login: described(textOrNull, "The login at signing."),
  presentLogin: described(textOrNull, "The login that the account was last seen with."),
  name: textOrNull,
  email: textOrNull,
  company: v.nullable(v.object({ id: integer, name: text, title: textOrNull })),
  authority: described(textOrNull, "The statement that a company's signatory made here."),
  approval: v.nullable(approval),
  answers: v.array(answerShape),
  source: described(v.picklist(signatureSources), "`api` means that it was made with a key."),
  ip: textOrNull,
  signedAt: moment,
  recordedAt: moment,
  revokedAt: momentOrNull,
  revokeReason: textOrNull,
  erasedAt: momentOrNull,
});

export function presentSignature(record: SignatureRecord): v.InferInput<typeof signatureShape> {
  const answers = record.answers.map((answer) => ({ ...answer, key: answer.key ?? null }));
  return { ...record, answers };
}

/** For whoever has just signed. A colleague who signed for the company first keeps their IP address. */
export async function presentOwnSignature(
  context: Context,
  { id, agreementId, userId }: { id: number; agreementId: number; userId: number | null },
): Promise<v.InferInput<typeof signatureShape>> {
  const signature = presentSignature(await loadRecord(context, agreementId, id));
  return userId === context.actor?.userId ? signature : { ...signature, ip: null };
}
