import type { MetaFunction } from "@remix-run/node";
import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Prose } from "~/ui/legal-text";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export const meta: MetaFunction = (args) => pageTitle(args, "Why a CLA");

export default function WhyCla(): ReactElement {
  return (
    <Page width="narrow">
      <PageHeader
        title="Why a CLA?"
        lead="A Contributor License Agreement puts in writing what a project may do with the work you give it."
      />
      <Prose>
        <h2>Why projects ask</h2>
        <p>
          The code you write belongs to you or to your employer. A project that merges it needs
          permission to copy it, change it and pass it on, and may have to show that permission
          years later. A signed agreement is that record.
        </p>
        <h2>What you usually agree to</h2>
        <ul>
          <li>
            <strong>A copyright licence.</strong> You keep your copyright, and the project may use
            and distribute your contribution.
          </li>
          <li>
            <strong>A patent licence.</strong> You will not use your patents against people for
            using what you contributed.
          </li>
          <li>
            <strong>A statement of origin.</strong> The work is yours to give, and your employer
            agrees if it has a say.
          </li>
        </ul>
        <p>
          Each project writes its own agreement, so read the one in front of you. Some transfer the
          copyright. Many let the project release your work under other licences, proprietary ones
          included.
        </p>
        <h2>Should I sign, or my employer?</h2>
        <p>
          Work done as part of a job often belongs to the employer. Where a project offers a
          corporate agreement, someone with authority signs it once for the company, and the company
          keeps a list of the people it covers. You can send that person the request from the
          signing page; they need no GitHub account.
        </p>
        <h2>After you sign</h2>
        <p>
          Your open pull requests are checked again at once. You are asked again only if the project
          makes a material change to the text, and then you see what changed.{" "}
          <Link to="/account">Your account</Link> holds everything you signed, and lets you withdraw
          a signature for future contributions.
        </p>
        <h2>Does every project need one?</h2>
        <p>
          No. Many rely on their open-source licence alone, or on the{" "}
          <a href="https://developercertificate.org/">Developer Certificate of Origin</a>, a short
          statement that you may submit the work. A CLA is worth the extra step when a project needs
          explicit patent terms, a company's consent, or room to change its licence.
        </p>
        <p>This page is general information, not legal advice.</p>
      </Prose>
    </Page>
  );
}
