-- An offer counts only while its maker is an owner. For those that wait, the log says who that is.
alter table agreement_transfers add column offered_by_user_id bigint references users;
update agreement_transfers offer set offered_by_user_id = (
  select users.id from audit_events left join users on users.id = actor_user_id
  where agreement_id = offer.agreement_id and action = 'agreement.transfer_offered'
  order by audit_events.id desc limit 1);

-- An account that an agreement has left, with the name and the address that it had there.
create table former_holdings (
  id bigint generated always as identity primary key,
  account_id bigint not null references accounts,
  agreement_id bigint not null references agreements on delete cascade,
  repository_id bigint references repositories,
  repo text not null,
  title text not null,
  to_account_id bigint not null references accounts,
  ended_at timestamptz not null default now(),
  unique (account_id, agreement_id)
);
create index former_holdings_by_agreement on former_holdings (agreement_id);

-- What can change about a signature, as it stood when the agreement left. Who signed is not
-- copied, so an erasure of the signature is one here too.
create table kept_signatures (
  holding_id bigint not null references former_holdings on delete cascade,
  signature_id bigint not null references signatures on delete cascade,
  account_id bigint,
  holder_id bigint,
  outdated boolean not null,
  approval text not null check (approval in ('approved', 'unreviewed', 'pending')),
  revoked_at timestamptz,
  revoke_reason text,
  -- A company's list, as the exports print it.
  approved_list jsonb,
  primary key (holding_id, signature_id)
);
create index kept_signatures_by_signature on kept_signatures (signature_id);
