import type { MetaFunction } from "@remix-run/node";
import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Prose } from "~/ui/legal-text";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { useRootData } from "~/ui/shell/root-data";

export const meta: MetaFunction = (args) => pageTitle(args, "Terms of use");

export default function Terms(): ReactElement {
  const { name } = useRootData().branding;
  return (
    <Page width="narrow">
      <PageHeader
        title="Terms of use"
        lead={`${name} is self-hosted. “The operator” is whoever runs this site.`}
      />
      <Prose>
        <h2>1. What this site does</h2>
        <p>
          It shows the agreements that projects publish, records who signs them, and tells GitHub
          whether the people behind a pull request are covered. An agreement is between its signer
          and the project. Running this site does not make the operator a party to it.
        </p>
        <h2>2. Signing</h2>
        <p>
          By ticking the consent box and submitting the form you sign electronically, and mean to be
          bound as you would on paper. Sign only as yourself, give true answers, and sign for a
          company only if you have the authority.
        </p>
        <p>
          You can withdraw a signature for future contributions. The agreement itself decides what
          happens to the rights you granted before.
        </p>
        <h2>3. Publishing</h2>
        <p>
          If you publish an agreement, you answer for its text, for the questions it asks, and for
          what you do with the signers' data, exports included. Ask only for what you need. The
          templates are starting points; nothing on this site is legal advice.
        </p>
        <h2>4. Your account</h2>
        <p>
          Keep your API keys and sign-in links to yourself: what is done with them is recorded as
          done by you. Do not impersonate anyone, reach for data that is not yours, or overload the
          site. The operator decides which GitHub accounts the site serves and may stop serving one.
        </p>
        <h2>5. Records</h2>
        <p>
          Signatures and the texts they refer to are kept as evidence. The{" "}
          <Link to="/privacy">privacy page</Link> says what is stored, who sees it and how to have
          it erased. Keep your own copy of what you sign.
        </p>
        <h2>6. No warranty</h2>
        <p>
          The site is provided as it is. A passing check means that a signature or an exemption is
          on record; it does not prove that an agreement is enforceable or that a contributor owns
          their work. As far as the law allows, neither the operator nor the software's authors are
          liable for loss that comes from using the site.
        </p>
      </Prose>
    </Page>
  );
}
