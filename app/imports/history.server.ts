import { sql } from "kysely";
import { people, verifiedAddresses } from "~/access/fragments.server";
import { oldestAddressProof } from "~/access/users.server";
import type { Services } from "~/platform/context";
import { addToGroup } from "~/platform/grouping";
import { loadDigester, signerName, type Digester } from "~/signatures/digests.server";
import type { FileFormat, Origin } from "~/signatures/origin";
import type { FileSignature, SignatureRow } from "./files/types";

export function originOf(row: FileSignature, format: FileFormat): Origin {
  const { source, version, textHash, agreementName, authority } = row;
  const origin = { format, source, version, textHash, agreementName, authority };
  return row.holderId ? { ...origin, namesHolder: true } : origin;
}

/** Tells a row from all others as its file wrote it, whoever holds its login by now. */
export function rowName(row: SignatureRow): string {
  const signer = row.accountId === null && row.login ? row.login.toLowerCase() : signerName(row);
  return JSON.stringify([signer, row.signedAt?.getTime(), row.version]);
}

export type Recorded = {
  accountId: number | null;
  holderId: number | null;
  email: string | null;
  major: number;
  signedAt: Date;
  revokedAt: Date | null;
  erasedAt: Date | null;
};

type Stored = Recorded & {
  source: string;
  importKey: string | null;
  signerKey: string | null;
};

const BATCH_SIZE = 10_000;

function add<Key>(map: Map<Key, Recorded[]>, key: Key | null, recorded: Recorded): void {
  if (key !== null) addToGroup(map, key, recorded);
}

/** Someone whose request for erasure was granted, as they are known now and were known then. */
type Erased = {
  accountId: number | null;
  login: string | null;
  emails: string[];
  signerKeys: string[];
  at: Date;
};

type HeldAddress = { email: string; accountId: number; isProved: boolean };

type Skipped = { key: string; accountId: number | null; readAt: Date };

/** The individual signatures that an agreement has already, found by what a file's row says. */
export class History {
  private readonly byRow = new Map<string, Recorded[]>();
  private readonly byAccount = new Map<number, Recorded[]>();
  private readonly byEmail = new Map<string, Recorded[]>();
  private readonly erasedBySigner = new Map<string, Recorded[]>();
  private readonly erasedByMoment = new Map<number, Recorded[]>();

  private readonly erasedLogins = new Set<string>();
  private readonly skipped: Map<string, Skipped>;

  constructor(
    private readonly digest: Digester,
    skipped: Skipped[],
  ) {
    this.skipped = new Map(skipped.map((row) => [row.key, row]));
  }

  note(stored: Stored): void {
    add(this.byRow, stored.importKey, stored);
    add(this.byAccount, stored.accountId ?? stored.holderId, stored);
    add(this.byEmail, stored.email, stored);
    if (!stored.erasedAt) return;
    add(this.erasedBySigner, stored.signerKey, stored);
    // Nothing else is left of a signature given here, but its millisecond is its own.
    if (stored.source === "online" || stored.source === "api") {
      add(this.erasedByMoment, stored.signedAt.getTime(), stored);
    }
  }

  noteErasure({ accountId, login, emails, signerKeys, at }: Erased): void {
    if (login) this.erasedLogins.add(login.toLowerCase());
    const ended = {
      accountId,
      holderId: null,
      email: null,
      major: 0,
      signedAt: new Date(0),
      revokedAt: at,
      erasedAt: at,
    };
    add(this.byAccount, accountId, ended);
    for (const key of [...signerKeys, ...emails.map(this.digest)])
      add(this.erasedBySigner, key, ended);
  }

  /**
   * A row that names only this address would cover the account, so its signatures count for it.
   * Once the proof has aged, only those that ended still do.
   */
  noteAddress({ email, accountId, isProved }: HeldAddress): void {
    for (const recorded of this.byAccount.get(accountId) ?? []) {
      const counts = recorded.email !== email && (isProved || recorded.revokedAt);
      if (counts) add(this.byEmail, email, recorded);
    }
  }

  /** What this very row became when it was imported before. */
  ofRow(row: SignatureRow): Recorded[] {
    return (this.byRow.size > 0 && this.byRow.get(this.digest(rowName(row)))) || [];
  }

  ofSkipped(row: SignatureRow): Skipped | undefined {
    return this.skipped.size > 0 ? this.skipped.get(this.digest(rowName(row))) : undefined;
  }

  ofSigner({ accountId, holderId, email, signedAt }: SignatureRow): Recorded[] {
    const byEmail = (email && this.byEmail.get(email)) || [];
    const names = [signerName({ accountId, email }), email ?? ""];
    return [
      ...(this.byAccount.get(accountId ?? holderId ?? 0) ?? []),
      // Two accounts may share an address.
      ...byEmail.filter((other) => accountId === null || other.accountId === null),
      ...(this.erasedBySigner.size > 0
        ? names.flatMap((name) => this.erasedBySigner.get(this.digest(name)) ?? [])
        : []),
      ...((signedAt && this.erasedByMoment.get(signedAt.getTime())) || []),
    ];
  }

  /** For a company's row, whose signatory must not come back with it. */
  hasErased({ login, email }: SignatureRow): boolean {
    if (login !== null && this.erasedLogins.has(login.toLowerCase())) return true;
    return email !== null && this.erasedBySigner.has(this.digest(email.toLowerCase()));
  }
}

async function notePeople(
  { db, config }: Services,
  agreementId: number,
  history: History,
): Promise<void> {
  const erasures = await sql<Erased>`
    select people.account_id, (select login from accounts where id = people.account_id),
      signer_keys, decided_at as at, array_remove(people.email || array(
      select email from ${verifiedAddresses} held where held.account_id = people.account_id), null) as emails
    from erasure_requests join ${people} people on people.id = user_id
    where agreement_id = ${agreementId} and state = 'granted'`.execute(db);
  for (const erased of erasures.rows) history.noteErasure(erased);

  const addresses = await sql<HeldAddress>`
    select email, account_id, verified_at > ${oldestAddressProof(config)} as is_proved
    from ${verifiedAddresses} held where account_id in (
      select coalesce(account_id, holder_id) from signatures where agreement_id = ${agreementId})`.execute(
    db,
  );
  for (const address of addresses.rows) history.noteAddress(address);
}

export async function loadHistory(services: Services, agreementId: number): Promise<History> {
  const skipped = await services.db
    .selectFrom("skippedRows")
    .select(["key", "accountId", "readAt"])
    .where("agreementId", "=", agreementId)
    .execute();
  const history = new History(await loadDigester(services, agreementId), skipped);
  for (let afterId = 0; ;) {
    const rows = await services.db
      .selectFrom("signatures")
      .select(["id", "kind", "accountId", "email", "major", "source", "importKey", "signerKey"])
      .select(["holderId", "signedAt", "revokedAt", "erasedAt"])
      .where("agreementId", "=", agreementId)
      .where("id", ">", afterId)
      .orderBy("id")
      .limit(BATCH_SIZE)
      .execute();
    for (const row of rows) if (row.kind === "individual") history.note(row);
    if (rows.length < BATCH_SIZE) break;
    afterId = rows.at(-1)!.id;
  }
  await notePeople(services, agreementId, history);
  return history;
}
