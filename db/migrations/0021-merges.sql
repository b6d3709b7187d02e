alter table pull_requests
  -- What the diffs showed of each merge that GitHub signed, by commit.
  add column merge_contents jsonb not null default '{}',
  -- The sweep reads such a pull request again.
  add column has_uncompared_merges boolean not null default false;

-- Every such merge used to be exempt, and no other commit was stored without its author.
update pull_requests p set has_uncompared_merges = true
where open and cardinality(commit_shas) > (
  select coalesce(sum(commit_count), 0) from pull_request_people
  where pull_request_id = p.id and role = 'author'
);
