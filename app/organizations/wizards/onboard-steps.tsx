import type { ReactElement } from "react";
import { ApprovalBox } from "~/agreements/settings-fields";
import { DescriptionList } from "~/ui/description-list";
import { Disclosure } from "~/ui/disclosure";
import { plural } from "~/ui/format";
import { Checkbox, RadioGroup, TextArea, TextField } from "~/ui/forms/fields";
import { LegalText } from "~/ui/legal-text";
import { Notice } from "~/ui/notice";
import { Card } from "~/ui/section";
import type { OnboardScreen } from "./onboard.server";
import { nameList, Picker } from "./wizard-form";

type Screen<Step> = Extract<OnboardScreen, { step: Step }>;

export const onboardSteps = [
  { name: "Repositories", asks: ["scope", "chosen", "q"] },
  {
    name: "Text",
    asks: ["groupName", "template", "projectName", "corporate", "companiesNeedApproval", "text"],
  },
  { name: "Review" },
];

function Repositories({
  login,
  answers,
  choices,
  offersAll,
  offersGroup,
}: Screen<0>): ReactElement {
  const scopes = [
    {
      value: "all",
      label: `Every repository of ${login}`,
      hint: "One signature covers them all, and new repositories at once.",
    },
    { value: "chosen", label: "Only the repositories that I choose" },
  ];
  return (
    <div className="group stack gap-5">
      {offersAll && (
        <RadioGroup
          name="scope"
          label="Which repositories should use the agreement?"
          options={scopes}
        />
      )}
      <div className="stack gap-5 group-has-[[value=all]:checked]:hidden">
        <Picker
          label="Repositories"
          hint={offersGroup ? "Several form a group, under one signature." : "Choose one."}
          choices={choices}
          isSearching={Boolean(answers.q)}
        />
      </div>
    </div>
  );
}

function Text({ isGroup, texts }: Screen<1>): ReactElement {
  const own = { value: "own", label: "My own text", hint: "Paste it as Markdown." };
  return (
    <div className="group stack gap-5">
      {isGroup && <TextField name="groupName" label="The group's name" hint="Signers see it." />}
      <RadioGroup name="template" label="What should people sign?" options={[...texts, own]} />
      <div className="group-has-[[value=own]:not(:checked)]:hidden">
        <TextArea name="text" label="Your text" rows={14} monospace />
      </div>
      <TextField
        name="projectName"
        label="The project's name"
        hint="It is written into the templates."
      />
      <Checkbox
        name="corporate"
        label="Let companies sign for their employees"
        hint="This adds the corporate template."
      />
      <div className="group-has-[[name=corporate]:not(:checked)]:hidden">
        <ApprovalBox />
      </div>
    </div>
  );
}

function Review({ review }: Screen<2>): ReactElement {
  const { title, isAccountWide, repositories, replacing, texts, fields } = review;
  const names = nameList(repositories, 10) || "No repository yet";
  return (
    <>
      <Card title="What will change">
        <DescriptionList
          items={[
            ["New agreement", `${title}, version 1.0`],
            ["Applies to", isAccountWide ? `${names}; also every new repository` : names],
            ["Signers are asked for", fields.join(", ")],
            [
              "Pull requests",
              "Each open one gets the CLA check, and a comment if someone in it has not signed.",
            ],
            ["Your next step", "Require the CLA check on GitHub. The status page leads you there."],
          ]}
        />
        {texts.map((text) => (
          <Disclosure key={text.title} summary={text.title}>
            <LegalText html={text.html} />
          </Disclosure>
        ))}
      </Card>
      {replacing > 0 && (
        <Notice tone="warning" title="People will have to sign again">
          <p>
            This replaces the account-wide agreement in{" "}
            {plural(replacing, "repository", "repositories")}. Signatures on that one will no longer
            count there.
          </p>
        </Notice>
      )}
    </>
  );
}

export function OnboardStep({ screen }: { screen: OnboardScreen }): ReactElement {
  if (screen.step === 0) return <Repositories {...screen} />;
  return screen.step === 1 ? <Text {...screen} /> : <Review {...screen} />;
}
