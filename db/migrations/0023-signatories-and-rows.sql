-- Signatures whose signatory had only a maintainer's approval behind them. That counts under the
-- maintainer's own agreement, and nowhere else.
create table unproved_signatories (
  signature_id bigint primary key references signatures on delete cascade
);

-- Rows that an import passed over, by digest. In a later import, one still stands for the account
-- that held its login then, and is no newer than that day.
create table skipped_rows (
  agreement_id bigint not null references agreements on delete cascade,
  key text not null,
  account_id bigint,
  read_at timestamptz not null default now(),
  primary key (agreement_id, key)
);
