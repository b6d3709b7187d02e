-- When a sign-in last showed the address. For those known already, the time starts now.
alter table verified_emails add column verified_at timestamptz not null default now();

alter table pull_requests add column opener_id bigint;
update pull_requests set opener_id = account_id
from pull_request_people where pull_request_id = pull_requests.id and role = 'opener';
create index pull_requests_by_opener on pull_requests (opener_id, agreement_id);

-- Now every corporate signature that no maintainer has vouched for. It covers nobody while
-- `waits_for` is set, or for 'setting', while the agreement asks for approval.
alter table unapproved_signatures add column waits_for text default 'setting'
  check (waits_for in ('setting', 'revocation', 'signatory', 'import'));
insert into unapproved_signatures
select id, null from signatures
where kind = 'corporate' and source in ('online', 'api') and not exists (
  select from audit_events
  where subject_type = 'signature' and subject_id = signatures.id::text
    and action = 'signature.approved')
on conflict do nothing;

-- Entries up to this one are older than the need for vouching. A new signature ends that.
alter table approved_lists add column trusted_through_rule_id bigint;
update approved_lists l set trusted_through_rule_id = (select max(id) from approved_rules)
where not exists (
  select from unapproved_signatures join signatures s on s.id = signature_id
  join agreements on agreements.id = s.agreement_id
  where s.company_id = l.company_id and s.agreement_id = l.agreement_id
    and revoked_at is null and waits_for = 'setting' and companies_need_approval
    and major = (select max(major) from agreement_versions
      where agreement_id = s.agreement_id and kind = 'corporate'));

-- Made from paper or by an import, so all its managers go back to a maintainer's appointment.
alter table companies add column entered_by_maintainer boolean not null default false;
update companies set entered_by_maintainer = true where exists (
  select from signatures where company_id = companies.id
    and source in ('manual', 'imported') and recorded_at = companies.created_at);

-- True for someone who listed themselves or asked to be listed, and has not clicked to confirm.
alter table acknowledgements add column implied boolean not null default false;

alter table approved_rules
  drop constraint approved_rules_type_check,
  add check (type in ('email', 'domain', 'user', 'organization', 'shut_out')),
  drop constraint approved_rules_proof_check,
  add check (proof in ('address', 'maintainer', 'appointee', 'import')),
  -- For a domain that a maintainer refused: whether only this company is held to that.
  add column refused_for text check (refused_for in ('company', 'agreement'));
update approved_rules set refused_for = case when proof is null then 'company' else 'agreement' end
where type = 'domain' and note is not null;

-- A domain that only an appointed manager's address proves was never the company's own.
with holders as (
  select company_id, agreement_id, user_id, agreement_id is not null or entered_by_maintainer
    as is_appointed
  from company_managers join companies on companies.id = company_id
  union all
  select company_id, agreement_id, user_id, false from signatures s
  where company_id is not null and not exists (select from company_managers m
    where m.company_id = s.company_id and m.user_id = s.user_id and m.agreement_id is not null)
), held as materialized (
  select company_id, agreement_id, is_appointed,
    '*.' || substring(coalesce(verified_emails.email, users.email) from '@([^@]+)$') as wildcard
  from holders join users on users.id = user_id left join verified_emails using (account_id)
)
update approved_rules r set proof = 'appointee'
where proof = 'address' and (
  select bool_and(is_appointed) from held
  where held.company_id = r.company_id and coalesce(held.agreement_id, r.agreement_id) = r.agreement_id
    and wildcard = any(domain_rules_for('@' || ltrim(r.value, '*.'))));

-- As before, with the age of an address's proof. Someone is shut out from the first moment, by
-- their login until that has been looked up.
create or replace view rule_matches as
select r.id as rule_id, r.company_id, r.agreement_id, r.type, r.value, r.github_id,
  r.effective_at, r.removed_at, r.github_id as account_id, null::timestamptz as verified_at
from approved_rules r where r.type in ('user', 'shut_out') and r.github_id is not null
union all
select r.id, r.company_id, r.agreement_id, r.type, r.value, r.github_id,
  r.created_at, r.removed_at, a.id, null
from approved_rules r join accounts a on lower(a.login) = lower(r.value)
where r.type = 'shut_out' and r.github_id is null
union all
select r.id, r.company_id, r.agreement_id, r.type, r.value, r.github_id,
  r.effective_at, r.removed_at, m.account_id, null
from approved_rules r join roster_members m on m.kind = 'members' and m.github_id = r.github_id
where r.type = 'organization'
union all
select r.id, r.company_id, r.agreement_id, r.type, r.value, r.github_id,
  r.effective_at, r.removed_at, e.account_id, e.verified_at
from approved_rules r join verified_emails e on e.email = r.value
where r.type = 'email'
union all
select r.id, r.company_id, r.agreement_id, r.type, r.value, r.github_id,
  r.effective_at, r.removed_at, e.account_id, e.verified_at
from approved_rules r join verified_emails e
  on r.value = any(domain_rules_for(e.email)) and domain_rules_for(e.email) @> array[r.value]
where r.type = 'domain'
union all
select r.id, r.company_id, r.agreement_id, r.type, r.value, r.github_id,
  r.effective_at, r.removed_at, e.account_id, e.verified_at
from approved_rules r join verified_emails e
  on r.unicode_value = any(domain_rules_for(e.email))
    and domain_rules_for(e.email) @> array[r.unicode_value]
where r.type = 'domain' and r.unicode_value is not null;
create index unresolved_shut_outs on approved_rules (agreement_id)
  where type = 'shut_out' and github_id is null;
