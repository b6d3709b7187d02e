import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { agreementPath, type AgreementAddress } from "~/agreements/agreement";
import { requestLabels } from "~/companies/labels";
import { ListStateBadge } from "~/companies/pages/badges";
import { corporatePath, listPath } from "~/companies/paths";
import { Account, Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions, ButtonLink } from "~/ui/button";
import { plural } from "~/ui/format";
import { ActionButton } from "~/ui/forms/action-button";
import { Notice } from "~/ui/notice";
import { SearchForm } from "~/ui/search-form";
import { Card, Section } from "~/ui/section";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { RenewProof } from "../renew-proof";
import type { Involvement } from "./corporate.server";

type Props = { involvement: Involvement; address: AgreementAddress; pull?: number };

const obstacles = {
  acknowledgement_needed:
    "If you contribute for this company, confirm that below and its signature will cover you. If you do not know the company, ignore this.",
  address_expired:
    "It lists your e-mail address, but you have not signed in for a long time. Sign in again, so that we can check the address.",
  approval_pending: "You will be covered once a maintainer approves the company's signature.",
  outdated:
    "The text has changed since the company signed. Its CLA managers need to have the new version signed.",
};

/** The lists that the visitor is on, and what they have asked for. */
export function CompanyStatus({ involvement, address, pull }: Props): ReactElement {
  const { employments, needsOwnSignature, requests } = involvement;
  return (
    <>
      {employments.map(({ companyId, companyName, state, acknowledgedAt }) => {
        if (state === "shut_out") return null;
        const isCovered = state === "covered" && !needsOwnSignature;
        return (
          <Notice
            key={companyId}
            tone={isCovered ? "success" : "warning"}
            title={
              isCovered
                ? `You are covered by ${companyName}`
                : `You are on the list of ${companyName}`
            }
          >
            {state !== "covered" && <p>{obstacles[state]}</p>}
            {state === "covered" && needsOwnSignature && (
              <p>
                This project asks employees to{" "}
                <Link to={agreementPath(address) + (pull ? `?pull=${pull}` : "")}>
                  sign the individual agreement
                </Link>{" "}
                as well.
              </p>
            )}
            {state === "acknowledgement_needed" && (
              <ActionButton intent="acknowledge" hidden={{ id: companyId }} variant="primary">
                I contribute for {companyName}
              </ActionButton>
            )}
            {state === "address_expired" && <RenewProof />}
            {acknowledgedAt && (
              <p>
                You confirmed this on <Time value={acknowledgedAt} />.
              </p>
            )}
            {!involvement.own.some(({ id }) => id === companyId) && (
              <p className="text-sm">
                <Link to={corporatePath(address, "/ask", { company: companyId, pull })}>
                  Send its CLA managers a request
                </Link>
              </p>
            )}
          </Notice>
        );
      })}
      {requests
        .filter(({ state }) => state !== "approved")
        .map(({ id, kind, state, companyName }) => (
          <Notice key={id} tone={state === "open" ? "info" : "warning"}>
            <p>
              You asked {requestLabels[kind]}. The CLA managers of {companyName}{" "}
              {state === "open" ? "have not answered yet." : "refused."}
            </p>
          </Notice>
        ))}
    </>
  );
}

export function WaysToSign({
  address,
  query,
  maySign = true,
}: {
  address: AgreementAddress;
  maySign?: boolean;
  query: { company?: number; name?: string; pull?: number };
}): ReactElement {
  return (
    <>
      <ButtonLink to={corporatePath(address, "/send", query)} variant="primary" icon="mail">
        Send it to someone who may sign
      </ButtonLink>
      {maySign && (
        <ButtonLink to={corporatePath(address, "/sign", query)} icon="pen">
          I may sign for the company
        </ButtonLink>
      )}
    </>
  );
}

export function OwnCompanies({
  involvement,
  address,
  pull,
  agreementId,
}: Props & { agreementId: number }): ReactElement | null {
  if (involvement.own.length === 0) return null;
  return (
    <Section title="Companies that you manage">
      {involvement.own.map(({ id, name, state, hasList, waitingDomains, askedEmails, maySign }) => (
        <Card key={id} title={name} headingLevel={3} actions={<ListStateBadge state={state} />}>
          {askedEmails.length > 0 && <p>Waiting for {askedEmails.join(", ")} to sign.</p>}
          {waitingDomains > 0 && (
            <p>
              {plural(waitingDomains, "domain")} on its list must be approved by a maintainer before
              covering anyone.
            </p>
          )}
          <Actions>
            {state !== "in_force" && state !== "approval_pending" && askedEmails.length === 0 && (
              <WaysToSign address={address} query={{ company: id, pull }} maySign={maySign} />
            )}
            {hasList && (
              <ButtonLink to={listPath({ companyId: id, agreementId })}>
                {askedEmails.length > 0 ? "Manage the request and the list" : "Manage the list"}
              </ButtonLink>
            )}
          </Actions>
        </Card>
      ))}
    </Section>
  );
}

export function FindCompany({
  involvement,
  address,
  pull,
  search,
}: Props & { search?: string }): ReactElement {
  const { found, own, employments } = involvement;
  return (
    <Section
      title={own.length + employments.length > 0 ? "Find another company" : "Find your company"}
      lead="It may have signed already, for this project or another. If your search finds nothing, you can add it."
    >
      <SearchForm label="Company name or domain" hidden={{ pull }} />
      <Table
        caption="Companies found"
        rows={found}
        rowKey={({ id }) => id}
        empty={search && <p role="status">No company matches “{search}”.</p>}
        columns={[
          {
            header: "Company",
            cell: ({ name, provenDomains }) => (
              <Account
                name={name}
                detail={
                  provenDomains.length > 0
                    ? `Verified at ${provenDomains.join(", ")}`
                    : "No verified domain"
                }
              />
            ),
          },
          {
            header: "This project",
            cell: ({ hasSigned }) =>
              hasSigned ? <Badge tone="success">Signed</Badge> : <Badge>Not signed</Badge>,
          },
          {
            header: "Next step",
            hideHeader: true,
            align: "end",
            cell: ({ id, name, hasSigned }) =>
              own.some((company) => company.id === id) ? (
                <Muted>You manage it</Muted>
              ) : (
                <ButtonLink
                  to={corporatePath(address, "/ask", { company: id, pull })}
                  size="small"
                  aria-label={`${hasSigned ? "Ask to be added to" : "Ask it to sign:"} ${name}`}
                >
                  {hasSigned ? "Ask to be added" : "Ask it to sign"}
                </ButtonLink>
              ),
          },
        ]}
      />
      {search && (
        <Card
          title={found.length > 0 ? "None of these is yours?" : "Add your company"}
          headingLevel={3}
        >
          <p>
            Someone with the authority to bind the company signs once. You become its first CLA
            manager, and decide who is covered.
          </p>
          <Actions>
            <WaysToSign address={address} query={{ name: search, pull }} />
          </Actions>
        </Card>
      )}
    </Section>
  );
}
