import type { MetaFunction } from "@remix-run/node";
import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Actions, ButtonLink } from "~/ui/button";
import { Icon, type IconName } from "~/ui/icon";
import { pageTitle } from "~/ui/page-title";
import { useRootData } from "~/ui/shell/root-data";
import { SignedSample } from "~/ui/signed-sample";

const summary =
  "Publish a Contributor License Agreement for your GitHub repositories. Contributors sign it once, and the check on their pull request turns green.";

export const meta: MetaFunction = (args) => [
  ...pageTitle(args, "Contributor License Agreements for GitHub"),
  { name: "description", content: summary },
];

const steps = [
  {
    title: "Publish",
    text: "Write the agreement in Markdown or start from a template. It can cover one repository, a group or a whole account.",
  },
  {
    title: "Sign",
    text: "A new contributor follows the link on their pull request, reads and signs. A company signs once for all its people.",
  },
  {
    title: "Merge",
    text: "The CLA check passes as soon as every author is covered, on this pull request and on the next.",
  },
];

const promises: { icon: IconName; title: string; text: string }[] = [
  {
    icon: "shield",
    title: "Everyone is checked",
    text: "Opener, authors, committers and co-authors all count. A failing check says who is missing, why, and what to do.",
  },
  {
    icon: "refresh",
    title: "The check is never stuck",
    text: "After a lost webhook, a restart or a GitHub outage, the check catches up by itself. Nobody has to push an empty commit.",
  },
  {
    icon: "pen",
    title: "You can prove who signed",
    text: "Each signature is tied to the exact text, with a PDF and a receipt that anyone can verify.",
  },
];

export default function Landing(): ReactElement {
  const { viewer } = useRootData();
  return (
    <div className="flex flex-col gap-14 sm:gap-20">
      <div className="grid grid-cols-1 items-center gap-x-16 gap-y-10 pt-4 sm:pt-8 lg:grid-cols-[7fr_5fr]">
        <div className="stack gap-6">
          <h1 className="title text-4xl leading-[1.1] sm:text-[2.875rem]">
            Contributor agreements, signed and settled.
          </h1>
          <p className="text-muted max-w-xl text-lg">{summary}</p>
          <Actions>
            {viewer ? (
              <ButtonLink to="/agreements" variant="primary" size="large">
                Go to your agreements
              </ButtonLink>
            ) : (
              <ButtonLink
                to="/auth/github?returnTo=%2Fagreements"
                reloadDocument
                variant="primary"
                size="large"
              >
                Sign in with GitHub
              </ButtonLink>
            )}
          </Actions>
          <p className="text-muted max-w-md text-sm">
            Asked to sign? Follow the link in the CLA check on your pull request, or read{" "}
            <Link to="/why-cla">why projects ask</Link>.
          </p>
        </div>
        <SignedSample />
      </div>

      <section className="stack gap-6">
        <h2 className="title text-2xl">How it works</h2>
        <ol className="grid grid-cols-1 gap-x-8 gap-y-6 md:grid-cols-3">
          {steps.map(({ title, text }, index) => (
            <li key={title} className="border-ink border-t pt-3">
              <h3 className="title text-lg">
                <span className="text-accent mr-2">§ {index + 1}</span> {title}
              </h3>
              <p className="text-muted mt-1">{text}</p>
            </li>
          ))}
        </ol>
      </section>

      <section className="stack gap-6">
        <h2 className="title text-2xl">What you can rely on</h2>
        <ul className="grid grid-cols-1 gap-4 md:grid-cols-3">
          {promises.map(({ icon, title, text }) => (
            <li key={title} className="card">
              <Icon name={icon} className="text-accent size-6" />
              <h3 className="mt-3 text-base font-semibold">{title}</h3>
              <p className="text-muted mt-1">{text}</p>
            </li>
          ))}
        </ul>
      </section>
    </div>
  );
}
