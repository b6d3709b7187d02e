import type { ReactElement } from "react";
import { CopyField } from "~/ui/copy-field";
import { Section } from "~/ui/section";

/** `signingUrl` is the agreement's whole address, which the badge links to. */
export function BadgeMarkdown({ signingUrl }: { signingUrl: string }): ReactElement {
  const { origin, pathname } = new URL(signingUrl);
  const path = pathname.replace("/agreements/", "/api/badge/");
  return (
    <Section
      title="Badge"
      lead="It shows how many have signed, up to five minutes late, and links to the signing page."
    >
      <p>
        <img src={path} alt="The badge as visitors see it" height={20} />
      </p>
      <CopyField
        label="Markdown for your README"
        hint="The badge of a private repository reads “not found”, so that it reveals nothing."
        value={`[![CLA](${origin}${path})](${signingUrl})`}
      />
    </Section>
  );
}
