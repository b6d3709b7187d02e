import type { ReactElement } from "react";
import { Muted } from "~/ui/account";
import { CodeBlock } from "~/ui/copyable";
import { Notice } from "~/ui/notice";
import { Table } from "~/ui/table";
import type { PullRequestStatus } from "./pull-request-status";

/** Who blocks a pull request, and what each of them should do. */
export function Blockers({ status }: { status: PullRequestStatus }): ReactElement {
  const { number, problem, blockers, commands } = status;
  return (
    <>
      {problem && <Notice tone="warning">{problem}</Notice>}
      <Table
        caption={`Who blocks pull request #${number}`}
        rows={blockers}
        rowKey={(_, index) => index}
        columns={[
          {
            header: "Who",
            cell: ({ name, roles }) => (
              <>
                {name}
                <Muted>{roles}</Muted>
              </>
            ),
          },
          { header: "Why", cell: ({ explanation }) => explanation },
          { header: "Next step", cell: ({ nextStep }) => nextStep },
        ]}
      />
      {commands && (
        <>
          <p>To change the commit:</p>
          <CodeBlock label="Commands that change the commit" code={commands} />
        </>
      )}
    </>
  );
}
