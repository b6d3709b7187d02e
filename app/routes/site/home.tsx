import type { MetaFunction } from "@remix-run/node";
import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Actions, ButtonLink } from "~/ui/button";
import { Icon, type IconName } from "~/ui/icon";
import { pageTitle } from "~/ui/page";
import { useRootData } from "~/ui/shell/root-data";

/** The landing page's picture, drawn in the page's own colours. */
function SignedSample(): ReactElement {
  return (
    <div
      role="img"
      aria-label="A signed agreement, and a passing CLA check"
      className="mx-auto w-full max-w-md"
    >
      <div className="card shadow-float mr-4 rounded-md px-6 pt-7 pb-12 font-serif sm:mr-8 sm:px-9">
        <p className="text-muted font-sans text-xs tracking-wide uppercase">
          acme/widgets · version 1.0
        </p>
        <p className="title mt-1 text-xl">Contributor License Agreement</p>
        <p className="text-muted mt-3 text-sm">
          You keep the copyright in your work. You allow the project to use it, change it and pass
          it on.
        </p>
        <div className="*:bg-sunken mt-4 space-y-2.5 *:h-1.5 *:rounded-full">
          <div />
          <div className="w-11/12" />
          <div className="w-3/5" />
        </div>
        <svg
          viewBox="0 0 220 56"
          fill="none"
          strokeWidth="1.75"
          strokeLinecap="round"
          strokeLinejoin="round"
          className="stroke-accent mt-4 -mb-3 h-14"
        >
          <path d="M38 12C30 0 8 16 20 26s16 22-6 22c-12 0 12-14 30-18-8 8-4 16 4 4 2-4-2 12 6 4l6-8c-2 14 2 8 8 0-2 12 4 10 10 0l-8 24c4-22 20-30 17-19-2 7 14 0 22-22 3-10-8-4-8 20 0 12 20-2 17-5-4-4-12 14 6 9 30-9 56-12 84-9" />
        </svg>
        <p className="border-edge text-muted border-t pt-1.5 font-sans text-xs">
          Signed by sample-contributor
        </p>
      </div>
      <div className="card shadow-float relative -mt-7 ml-8 flex items-center gap-3 px-4 py-3 sm:ml-20">
        <span className="bg-success text-surface grid size-8 shrink-0 place-items-center rounded-full">
          <Icon name="check" className="size-5" />
        </span>
        <p className="text-sm leading-snug">
          <strong className="block">CLA</strong>
          <span className="text-muted">Every contributor is covered</span>
        </p>
      </div>
    </div>
  );
}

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
