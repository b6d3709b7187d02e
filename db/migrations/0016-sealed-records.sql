alter table signatures
  -- What the agreement was called when this was recorded.
  add column agreement_name text,
  -- For a company: the statement of authority that its signatory made here.
  add column authority text,
  -- For an offline signature that names no account: the first that proved its address.
  add column holder_id bigint,
  -- For an offline signature: when its signer signed the same major version here.
  add column replaced_at timestamptz;

create function agreement_title(bigint) returns text
language sql stable strict set search_path from current as $$
  select coalesce(a.name, accounts.login || coalesce('/' || repositories.name, ''))
  from agreements a join accounts on accounts.id = a.account_id
  left join repositories on repositories.id = a.repository_id
  where a.id = $1
$$;

-- A receipt has the name. Without one, it is the name before the next transfer or rename, or today's.
with former as materialized (
  select agreement_id, at, coalesce(before ->> 'title', before ->> 'repository') as name
  from audit_events join agreements a on a.id = agreement_id
  where action = 'agreement.transferred'
    or action in ('repository.renamed', 'repository.transferred')
      and a.name is null and a.repository_id::text = subject_id
), present as materialized (select id, agreement_title(id) as name from agreements)
update signatures s set
  agreement_name = coalesce(
    (select convert_from(decode(rpad(claims, (length(claims) + 3) / 4 * 4, '='), 'base64'), 'utf8')::json
        #>> '{agreement,name}'
      from receipts, translate(split_part(jws, '.', 2), '-_', '+/') claims where signature_id = s.id),
    (select name from former where agreement_id = s.agreement_id and at > s.recorded_at
      order by at limit 1),
    present.name),
  holder_id = (select account_id from verified_emails
    where email = s.email and s.account_id is null and s.source in ('manual', 'imported'))
from present where present.id = s.agreement_id;
alter table signatures alter column agreement_name set not null;

-- During an upgrade, processes of the previous release still record signatures, without a name.
create function name_agreement() returns trigger language plpgsql set search_path from current as $$
begin
  new.agreement_name := agreement_title(new.agreement_id);
  return new;
end $$;
create trigger signatures_name_their_agreement before insert on signatures
for each row when (new.agreement_name is null) execute function name_agreement();

create trigger signatures_stay_sealed before update on signatures
for each row when (
  (new.agreement_name, new.authority) is distinct from (old.agreement_name, old.authority)
  or new.erased_at is null and old.holder_id is not null
    and new.holder_id is distinct from old.holder_id
) execute function refuse_change();

create index signatures_by_holder on signatures (holder_id, agreement_id) where holder_id is not null;
drop index one_live_signature_per_account;
create unique index one_live_signature_per_account on signatures (agreement_id, major, account_id)
  where kind = 'individual' and revoked_at is null and replaced_at is null;

-- The key of an agreement's digests of imported rows and erased signers. It is kept here, so that
-- they are still recognised after SECRET_KEY is lost.
create table digest_keys (
  agreement_id bigint primary key references agreements on delete cascade,
  key bytea not null
);

-- Digests of the addresses that the person had when their request was granted.
alter table erasure_requests add column signer_keys text[] not null default '{}';
