import { Webhooks, type EmitterWebhookEvent } from "@octokit/webhooks";

export type EventName = EmitterWebhookEvent["name"];

type Payload<Name extends EventName> = EmitterWebhookEvent<Name>["payload"];

/** What any of an event's payloads has under `Key`; `never` if none has it. */
type At<Sent, Key> = Sent extends unknown
  ? Key extends keyof Sent
    ? NonNullable<Sent[Key]>
    : never
  : never;

export type ActionOf<Name extends EventName> = At<Payload<Name>, "action">;

type Mismatch<Sent, Read, Key> = [Sent] extends [never]
  ? Key
  : [Read] extends [(infer Item)[]]
    ? Mismatch<At<Sent, number>, Item, Key>
    : [Read] extends [object]
      ? { [K in keyof Read]-?: Mismatch<At<Sent, K>, NonNullable<Read[K]>, K> }[keyof Read]
      : Sent extends Read
        ? never
        : Key;

/** The fields of `Read` that GitHub never sends with this event, or sends with another type. */
export type NotSent<Name extends EventName, Read> = Mismatch<Payload<Name>, Read, never>;

export async function isSignedByGitHub(
  secret: string,
  body: string,
  signature: string | undefined,
): Promise<boolean> {
  // Octokit throws when either is empty.
  return body && signature ? new Webhooks({ secret }).verify(body, signature) : false;
}
