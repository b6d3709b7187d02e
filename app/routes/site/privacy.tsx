import type { MetaFunction } from "@remix-run/node";
import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Prose } from "~/ui/legal-text";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { useRootData } from "~/ui/shell/root-data";

export const meta: MetaFunction = (args) => pageTitle(args, "Privacy");

export default function Privacy(): ReactElement {
  const { name } = useRootData().branding;
  return (
    <Page width="narrow">
      <PageHeader
        title="Privacy"
        lead={`${name} is self-hosted: your data is in the database of whoever runs this site, “the operator”.`}
      />
      <Prose>
        <h2>What is stored</h2>
        <ul>
          <li>
            <strong>When you sign in:</strong> your GitHub id, login, name, avatar address and
            verified e-mail addresses, or just your address if you sign in by e-mail. No GitHub
            token of yours is kept.
          </li>
          <li>
            <strong>When you sign:</strong> who you are, your answers, the version and hash of the
            text, the time, your IP address and a signed receipt. Maintainers can also enter or
            import signatures that were made elsewhere.
          </li>
          <li>
            <strong>When you contribute:</strong> the accounts, names and addresses on a pull
            request and its commits, and the verdict for each person, even if you never sign in.
          </li>
          <li>
            <strong>When a company covers you:</strong> its approved list, and your requests and
            acknowledgements.
          </li>
          <li>
            <strong>When you act here:</strong> an audit entry of who did what and when, with the
            state before and after, and your IP address. Each sign-in makes one too.
          </li>
          <li>
            <strong>To run the site:</strong> GitHub's webhook deliveries, invitations, hashes of
            API keys, your choices of mail, and the server's log of requests.
          </li>
        </ul>
        <h2>Who sees it</h2>
        <p>
          An agreement's maintainers and the people with a role in its organisation on this site see
          its signatures and can export them. A company's CLA managers see the people whom that
          company covers, and can download the PDF of its signature, which shows the signatory's
          answers and IP address. The operator has access to everything.
        </p>
        <p>
          Anyone who can see a pull request sees, in its check, who is covered and who is not. For a
          public repository anyone can ask whether a GitHub account is covered. Neither shows your
          answers or a full private address.
        </p>
        <h2>Cookies and third parties</h2>
        <p>
          Cookies keep you signed in, protect the sign-in itself, carry a one-time notice and
          remember how you like lists shown. If your session ends while you sign, an encrypted
          cookie holds your answers for 15 minutes. There is no advertising and no analytics. Your
          browser fetches avatars from GitHub, and the site's logo from wherever the operator keeps
          it.
        </p>
        <p>
          If the operator has set them up, mail passes through the operator's mail provider, and
          reports of faults, without personal data, go to an error tracker.
        </p>
        <h2>How long it is kept</h2>
        <p>
          A session ends when you sign out, or after 7 days without use. Webhook deliveries are
          deleted after 30 days. Signatures and audit entries are evidence, and have no expiry. The
          operator decides how long logs and backups are kept.
        </p>
        <h2>What you can do</h2>
        <p>
          On <Link to="/account">your account page</Link> you can see and download your data,
          withdraw a signature for the future, and ask for erasure, one agreement at a time.
        </p>
        <h2>What erasure does</h2>
        <p>
          If that agreement's maintainers grant it, your name, login, address, answers, IP address
          and receipt are removed from your signatures there. Your details also leave the audit
          entries about those signatures and about your sign-ins, and the webhook deliveries stored
          for that project's GitHub account. Your individual signature ends; a company's stays in
          force, without you as its signatory.
        </p>
        <p>These remain:</p>
        <ul>
          <li>
            GitHub's numeric id of your account, the version and the period of coverage, since the
            project relies on them for work it has accepted. GitHub can still turn that id into a
            login.
          </li>
          <li>
            Your sign-in profile, your signatures on other agreements, and audit entries of what you
            did as a maintainer.
          </li>
          <li>
            Your entry on a company's approved list, this site's copy of the people on open pull
            requests, and later webhook deliveries.
          </li>
          <li>Logs, backups, and copies that were exported or mailed before.</li>
        </ul>
      </Prose>
    </Page>
  );
}
