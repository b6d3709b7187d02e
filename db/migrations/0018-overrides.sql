-- Where in the pull request's commit_shas the commits that name them are, from 0. Null in a row
-- that is older than this column, until its pull request is read again.
alter table pull_request_people add column commit_indexes integer[];

-- An override keeps the pull request as it was stored then, and a head can have several.
alter table overrides
  drop constraint overrides_pkey,
  add column id bigint generated always as identity primary key,
  add column number integer,
  -- Null if the opener's account had been deleted.
  add column opener_id bigint,
  add column base_sha text,
  add column commit_shas text[];
create index overrides_by_head on overrides (repository_id, head_sha);

-- Of a pull request that has been closed or pushed to since, only the head is certain.
update overrides set commit_shas = array[head_sha];

-- Only the audit log says which of the pull requests with that head was overridden.
update overrides o set number = p.number
from audit_events e join pull_requests p on p.id::text = e.subject_id
where e.action = 'pull-request.overridden' and e.agreement_id = o.agreement_id
  and e.after ->> 'headSha' = o.head_sha and p.repository_id = o.repository_id;

-- If it is closed, the one that its opener has put in its place stands in for it.
update overrides o
set base_sha = seen.base_sha, commit_shas = seen.commit_shas, opener_id = seen.opener_id
from (
  select distinct on (o.id) o.id, p.base_sha, p.commit_shas, opener.account_id as opener_id
  from overrides o
  join pull_requests given on (given.repository_id, given.number) = (o.repository_id, o.number)
  join pull_requests p on (p.repository_id, p.head_sha) = (o.repository_id, o.head_sha) and p.open
    and (p.id = given.id or p.opener_login = given.opener_login)
  left join pull_request_people opener on opener.pull_request_id = p.id and opener.role = 'opener'
  order by o.id, p.id = given.id desc, p.id
) seen
where seen.id = o.id;

alter table overrides alter column commit_shas set not null;

-- During an upgrade, processes of the previous release still override, naming only the head.
create function override_head_alone() returns trigger language plpgsql as $$
begin
  new.commit_shas := array[new.head_sha];
  return new;
end $$;
create trigger overrides_name_their_commits before insert on overrides
for each row when (new.commit_shas is null) execute function override_head_alone();
