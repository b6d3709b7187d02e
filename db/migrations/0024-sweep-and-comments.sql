-- How far the App's delivery log has been read.
alter table instance_settings add column log_read_at timestamptz not null default now();
update instance_settings set log_read_at = least(swept_at, now());
alter table instance_settings
  add column is_webhook_off boolean not null default false,
  -- The release and address under which open pull requests were last decided.
  add column published_as text not null default '';

-- Deliveries that GitHub logged and that never arrived. Each is made up for once.
create table lost_deliveries (
  guid text primary key,
  noticed_at timestamptz not null default now()
);

create table installation_sweeps (
  installation_id bigint primary key references installations on delete cascade,
  -- Search has named every pull request that changed before this.
  searched_until timestamptz not null,
  rotated_at timestamptz not null
);
insert into installation_sweeps
select id, coalesce(synced_at, now()), now() from installations;

-- When it last had its turn in the daily comparison with GitHub.
alter table repositories add column compared_at timestamptz not null default now();
create index repositories_by_turn on repositories (installation_id, compared_at);

-- Whether the proof had aged when the holder's pull requests were last decided.
alter table verified_emails add column has_lapsed boolean not null default false;
create index verified_emails_by_age on verified_emails (has_lapsed, verified_at);

-- Another reading may find out more about its people.
alter table pull_requests add column is_read_in_part boolean not null default false;
create index pull_requests_read_short on pull_requests (read_at)
where open and (problem is not null or has_uncompared_merges or is_read_in_part);

-- Enterprise Server's own committer used to count as a person.
update pull_requests set is_read_in_part = true, read_at = read_at - interval '1 hour'
where open and id in (
  select pull_request_id from pull_request_people where role = 'committer' and name = 'GitHub Enterprise');

-- GitHub limits an installation's new comments apart from its other calls.
create table comment_paces (
  installation_id bigint primary key references installations on delete cascade,
  -- Those of the last hour, oldest first.
  posted_at timestamptz[] not null default '{}',
  paused_until timestamptz,
  -- How often in a row GitHub has said that the limit is reached.
  strikes integer not null default 0
);

alter table pull_requests
  -- Set while its comment waits for its turn.
  add column comment_due_at timestamptz,
  add column comment_failures integer not null default 0;
create index pull_requests_by_comment_due on pull_requests (comment_due_at)
where comment_due_at is not null;

-- A passing refusal used to be taken as final, so each gets another try.
update pull_requests set comment_fingerprint = null, comment_due_at = now()
where open and comment_fingerprint like 'refused:%';
