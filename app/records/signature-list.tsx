import type { ReactElement, ReactNode } from "react";
import { signerLabel, type SignatureRecord } from "~/signatures/record";
import { Account } from "~/ui/account";
import type { Option } from "~/ui/forms/fields";
import { FilterSelect, SearchForm } from "~/ui/search-form";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { SOURCE_LABELS, STATE_LABELS, StateBadge } from "./labels";

export type ListedSignature = Pick<
  SignatureRecord,
  "id" | "state" | "approval" | "version" | "source" | "signedAt" | "avatarUrl"
> & { label: string; detail: string };

export function toListed(record: SignatureRecord): ListedSignature {
  const { id, state, approval, version, source, signedAt, company } = record;
  const label = signerLabel(record);
  const login = record.presentLogin ?? record.login;
  const signatory = record.name ?? login ?? record.email;
  const detail = company
    ? `Company${signatory ? `, signed by ${signatory}` : ""}`
    : [login, record.email].filter((part) => part && part !== label).join(" · ");
  const avatarUrl = company ? null : record.avatarUrl;
  return { id, state, approval, version, source, signedAt, avatarUrl, label, detail };
}

function anyOf(labels: Record<string, string>): Option[] {
  return Object.entries({ "": "Any", ...labels }).map(([value, label]) => ({ value, label }));
}

export function SignatureFilters({ versions }: { versions: string[] }): ReactElement {
  const versionLabels = Object.fromEntries(versions.map((version) => [version, version]));
  return (
    <SearchForm label="Search signatures" placeholder="Name, login, address or company">
      <div className="grid min-w-0 grow basis-[28rem] grid-cols-2 gap-3 sm:grid-cols-4">
        <FilterSelect name="state" label="Status" options={anyOf(STATE_LABELS)} />
        <FilterSelect name="source" label="Source" options={anyOf(SOURCE_LABELS)} />
        <FilterSelect
          name="kind"
          label="Kind"
          options={anyOf({ individual: "Individual", corporate: "Corporate" })}
        />
        <FilterSelect name="version" label="Version" options={anyOf(versionLabels)} />
      </div>
    </SearchForm>
  );
}

export function SignatureTable({
  signatures,
  empty,
}: {
  signatures: ListedSignature[];
  empty: ReactNode;
}): ReactElement {
  return (
    <Table
      caption="Signatures"
      rows={signatures}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        {
          header: "Signer",
          cell: ({ id, label, detail, avatarUrl }) => (
            <Account name={label} detail={detail} avatarUrl={avatarUrl} to={String(id)} />
          ),
        },
        { header: "Status", cell: (signature) => <StateBadge {...signature} /> },
        { header: "Version", cell: ({ version }) => version ?? "Earlier" },
        { header: "Source", cell: ({ source }) => SOURCE_LABELS[source] },
        { header: "Signed", cell: ({ signedAt }) => <Time value={signedAt} /> },
      ]}
    />
  );
}
