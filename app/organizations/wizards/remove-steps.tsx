import type { ReactElement } from "react";
import { Actions, ButtonLink } from "~/ui/button";
import { DescriptionList } from "~/ui/description-list";
import { formatNumber, plural } from "~/ui/format";
import { Card, Section } from "~/ui/section";
import { Table } from "~/ui/table";
import type { Chores, RemoveScreen } from "./remove.server";
import { GitHubLink, RuleTable } from "./rule-table";
import { nameList, Picker } from "./wizard-form";

type Screen<Step> = Extract<RemoveScreen, { step: Step }>;

export const removeSteps = [
  { name: "Agreements", asks: ["chosen", "q"] },
  { name: "Export" },
  { name: "Review" },
];

function Export({ agreements }: Screen<1>): ReactElement {
  return (
    <Section
      title="Take a copy first"
      lead="The signatures stay here after removal, but a copy of your own does not depend on this instance."
    >
      <Table
        caption="Exports"
        rows={agreements}
        rowKey={({ path }) => path}
        columns={[
          { header: "Agreement", cell: ({ title }) => title },
          { header: "Signers", align: "end", cell: ({ signers }) => formatNumber(signers) },
          {
            header: "Downloads",
            align: "end",
            hideHeader: true,
            cell: ({ path, title }) => (
              <Actions>
                {["CSV", "JSON"].map((format) => (
                  <ButtonLink
                    key={format}
                    to={`${path}/export.${format.toLowerCase()}`}
                    reloadDocument
                    size="small"
                    icon="download"
                    aria-label={`${format} of ${title}`}
                  >
                    {format}
                  </ButtonLink>
                ))}
              </Actions>
            ),
          },
        ]}
      />
    </Section>
  );
}

export function ChoreList({ rules, uninstallUrl }: Chores): ReactElement {
  return (
    <Section title="Left to do on GitHub">
      {rules.repositories.length > 0 && (
        <>
          <p>
            Take <strong>CLA</strong> off the required checks. Otherwise new pull requests wait for
            a check that never comes.
          </p>
          <RuleTable {...rules} />
        </>
      )}
      <p>Take any mention or badge of the agreement out of CONTRIBUTING.md and the README.</p>
      {uninstallUrl && (
        <>
          <p>
            No agreement is left, so you can uninstall the App once the checks on open pull requests
            have turned green. Export first: without the App, access to the records ends after 30
            days.
          </p>
          <Actions>
            <GitHubLink url={uninstallUrl}>Open the App's settings</GitHubLink>
          </Actions>
        </>
      )}
    </Section>
  );
}

function Review({ agreements, released, inherited, chores }: Screen<2>): ReactElement {
  const repositories = (count: number): string | null =>
    count > 0 ? plural(count, "repository", "repositories") : null;
  const titles = agreements.map(({ title }) => title);
  const blocked = agreements.reduce((sum, agreement) => sum + agreement.blocked, 0);
  return (
    <>
      <Card title="What will change" danger>
        <DescriptionList
          items={[
            ["Removed", nameList(titles, 20)],
            ["No longer checked", repositories(released)],
            ["Will use the group's or the account's agreement", repositories(inherited)],
            [
              "Pull requests",
              `${formatNumber(blocked)} blocked at present. Each open one will pass${inherited > 0 ? ", or be checked against the group's or the account's agreement" : ""}.`,
            ],
            ["Kept", "Every signature and version. You can restore an agreement in its settings."],
          ]}
        />
      </Card>
      <ChoreList {...chores} />
    </>
  );
}

export function RemoveStep({ screen }: { screen: RemoveScreen }): ReactElement {
  if (screen.step === 1) return <Export {...screen} />;
  if (screen.step === 2) return <Review {...screen} />;
  return (
    <Picker
      label="Which agreements do you want to remove?"
      choices={screen.choices}
      isSearching={Boolean(screen.answers.q)}
    />
  );
}
