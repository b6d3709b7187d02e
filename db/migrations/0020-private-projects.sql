-- The users who invited this manager, and those who invited them. A manager without access to a
-- private project reads it only while one of them has.
alter table company_managers add column brought_by bigint[] not null default '{}';
-- Until now only the log knew, and by name: so all who had brought anyone in by then count.
update company_managers m set brought_by = array(
  select distinct actor_user_id from audit_events
  where company_id = m.company_id and at <= m.created_at and actor_user_id is not null
    and action in ('company.manager-invited', 'company.manager-appointed', 'company.request-approved'));

-- GitHub says that anyone may read a public repository, which must not outlast its being public.
delete from github_rights using repositories
where kind = 'repository' and level = 'read' and repositories.id = target_id
  and (not private or checked_at < changed_at);
