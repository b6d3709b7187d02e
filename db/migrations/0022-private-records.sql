-- A maintainer can enter or import a signature for anyone. If the project was private then, the
-- record's name and text are nothing that its signer is known to have seen.
alter table signatures add column recorded_in_private boolean not null default false;

create function agreement_is_private(bigint) returns boolean
language sql stable strict set search_path from current as $$
  select coalesce(
    (select private from repositories where id = a.repository_id),
    (select bool_and(private) from governance join repositories on repositories.id = repository_id
      where governance.account_id = a.account_id and agreement_id = a.id),
    a.scope = 'group' and a.deleted_at is null)
  from agreements a where a.id = $1
$$;

-- Of earlier records, only today's state is known.
with private as materialized (select id from agreements where agreement_is_private(id))
update signatures set recorded_in_private = true
where source in ('manual', 'imported') and agreement_id in (table private);
