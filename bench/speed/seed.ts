import type { Sql } from "postgres";

/** Signer number n has the account id `FIRST_ACCOUNT + n`, and the login `signer-n`. */
export const FIRST_ACCOUNT = 9_000_000_000;
/** Above the numbers of the pull requests that are opened in the sandbox. */
export const FIRST_PULL = 100_000;
/** Every signer whose number this divides has been revoked. */
export const REVOKED_EVERY = 50;

/** People who are signed in and have not signed. Number n has the login `newcomer-n`. */
export const NEWCOMERS = 2_000;

/** The cookie of the session that `seed` gives each newcomer and each revoked signer. */
export function cookieOf(login: string): string {
  return `countersign_session=${encodeURIComponent(btoa(JSON.stringify(login)))}`;
}

/** Commits the signers numbered `first` to `last`, with all that signing leaves behind. */
export async function addSigners(
  sql: Sql,
  agreementId: number,
  first: number,
  last: number,
): Promise<void> {
  const added = `between ${FIRST_ACCOUNT + first} and ${FIRST_ACCOUNT + last}`;
  await sql.unsafe(`
    insert into accounts (id, login, type)
    select ${FIRST_ACCOUNT} + n, 'signer-' || n, 'User' from generate_series(${first}, ${last}) n;

    insert into users (account_id, name, email)
    select id, 'Sample ' || initcap(translate(left(md5(login), 8), '0123456789', 'ghijklmnop')),
      login || '@mail-' || id % 100 || '.example'
    from accounts where id ${added} order by id;

    insert into verified_emails select email, account_id from users where account_id ${added};

    insert into signatures (agreement_id, version_id, kind, major, text_sha256, account_id, user_id,
      login, name, email, source, ip, signed_at, revoked_at)
    select agreement_id, v.id, kind, major, sha256, account_id, users.id, login, name, email, 'online',
      '192.0.2.1', now() - (${FIRST_ACCOUNT + last} - account_id) * interval '10 minutes',
      case when account_id % ${REVOKED_EVERY} = 0 then now() end
    from users join accounts on accounts.id = account_id, agreement_versions v
    where account_id ${added} and agreement_id = ${agreementId} and kind = 'individual'
    order by account_id;

    insert into audit_events (at, action, account_id, agreement_id, subject_type, subject_id, after,
      actor_user_id, actor_label, via)
    select signed_at, 'signature.created', a.account_id, a.id, 'signature', s.id,
      jsonb_build_object('login', login, 'version', '1.0'), user_id, login, 'session'
    from signatures s join agreements a on a.id = agreement_id
    where s.account_id ${added} order by s.id;`);
}

/** Signers, a pull request for every tenth of them, and people who are signed in. */
export async function seed(sql: Sql, agreementId: number, signatures: number): Promise<void> {
  await addSigners(sql, agreementId, 1, signatures);
  await sql.unsafe(`
    insert into accounts (id, login, type)
    select ${FIRST_ACCOUNT} - n, 'newcomer-' || n, 'User' from generate_series(1, ${NEWCOMERS}) n;

    insert into users (account_id, name, email)
    select id, 'Sample Newcomer', login || '@mail.example' from accounts where login like 'newcomer-%';

    insert into sessions (token_hash, user_id, expires_at)
    select encode(sha256(login::bytea), 'hex'), users.id, now() + interval '7 days'
    from users join accounts on accounts.id = account_id
    where login like 'newcomer-%' or (login like 'signer-%' and account_id % ${REVOKED_EVERY} = 0);

    insert into pull_requests (repository_id, number, title, open, draft, opener_login, head_sha,
      base_ref, base_sha, commit_shas, opened_at, agreement_id, verdict, verdict_since, blockers,
      opener_id)
    select repository_id, ${FIRST_PULL} + n, 'Sample change ' || n, true, false, 'signer-' || n, sha,
      'main', repeat('0', 40), array[sha], now(), id,
      case when blocked then 'failure' else 'success' end, now(),
      case when blocked then array['signer-' || n] else '{}' end, ${FIRST_ACCOUNT} + n
    from agreements, generate_series(10, ${signatures}, 10) n,
      lateral (select md5(n::text) || '00000000' as sha, n % ${REVOKED_EVERY} = 0 as blocked) pull
    where id = ${agreementId};

    insert into pull_request_people
      (pull_request_id, position, role, account_id, email, name, commit_sha, commit_count)
    select p.id, position, role, account_id, case when position = 1 then '' else email end, name,
      case when position > 1 then head_sha end, least(position - 1, 1)
    from pull_requests p join users on account_id = ${FIRST_ACCOUNT - FIRST_PULL} + number,
      unnest(array['opener', 'author', 'committer']) with ordinality roles (role, position)
    where number > ${FIRST_PULL};

    insert into verdict_changes (pull_request_id, agreement_id, verdict, blocked_seconds, at)
    select id, agreement_id, verdict, case when verdict = 'success' then number % 3600 end,
      now() - id % 30 * interval '1 day'
    from pull_requests where number > ${FIRST_PULL};`);
  await sql`vacuum analyze`;
  await sql`checkpoint`;
}
