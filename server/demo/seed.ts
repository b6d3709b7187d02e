import type { AgreementAddress } from "~/agreements/agreement";
import { templates } from "~/agreements/templates";
import { askCompany } from "~/companies/requests/requests.server";
import { signForCompany } from "~/companies/signing/sign.server";
import { createAgreement } from "~/lifecycle/create-agreement.server";
import type { Services } from "~/platform/context";
import { signAgreement } from "~/signatures/sign.server";
import type { Sandbox } from "../../sandbox";
import { createSandboxClient, type SandboxClient } from "../../sandbox/client";
import { signInAs } from "./sign-in";

const DOMAIN = "sample-industries.example";

/** A company that has signed, an employee whom its domain covers, and a contractor who asks to be. */
async function seedCompany(
  services: Services,
  github: SandboxClient,
  address: AgreementAddress,
): Promise<void> {
  await github.createUser({ login: "sample-manager", emails: [{ email: `manager@${DOMAIN}` }] });
  const { companyId } = await signForCompany(await signInAs(services, "sample-manager"), address, {
    version: "1.0",
    agree: true,
    company: {
      name: "Sample Industries",
      signatoryName: "Sample Manager",
      title: "Head of Engineering",
      domains: [`*.${DOMAIN}`],
    },
  });

  const opener = "sample-employee";
  const author = await github.createUser({
    login: opener,
    emails: [{ email: `employee@${DOMAIN}` }],
  });
  await signInAs(services, opener);
  const title = "Speed up the start";
  const commits = [{ author, message: title }];
  await github.openPull(`${address.owner}/${address.repo}`, { opener, title, commits });

  await github.createUser({ login: "sample-contractor" });
  await askCompany(await signInAs(services, "sample-contractor"), address, {
    companyId: Number(companyId),
    kind: "listing",
    message: "I work with the platform team until June.",
  });
}

const address = { owner: "sample-org", repo: "widget" };
const REPO = `${address.owner}/${address.repo}`;

const pullRequests = [
  { opener: "sample-contributor", title: "Fix a typo in the README" },
  { opener: "sample-signer", title: "Add a dark theme" },
  { opener: "sample-updater[bot]", title: "Update the dependencies" },
];

function templateText(kind: "individual" | "corporate"): string | undefined {
  return templates.find((template) => template.kind === kind)?.fill("Widget");
}

async function seedGitHub(github: SandboxClient): Promise<void> {
  await github.createOrg({ login: address.owner, owners: ["sample-maintainer"] });
  await github.createRepo({ owner: address.owner, name: address.repo });
  await github.createRepo({ owner: address.owner, name: "gadget" });
  await github.requireCheck(REPO);
  for (const { opener, title } of pullRequests) {
    const author = await github.createUser({ login: opener });
    await github.openPull(REPO, { opener, title, commits: [{ author, message: title }] });
  }
}

async function seedAgreement(services: Services): Promise<void> {
  await createAgreement(await signInAs(services, "sample-maintainer"), {
    ...address,
    text: templateText("individual"),
    corporateText: templateText("corporate"),
    corporateFields: [{ label: "Registered address", type: "paragraph", required: false }],
    fields: [
      { label: "Full name", type: "line", required: true },
      { label: "E-mail address", key: "email", type: "email", required: true },
    ],
  });
  await signAgreement(await signInAs(services, "sample-signer"), address, {
    version: "1.0",
    agree: true,
    fields: { fullName: "Sample Signer", email: "sample-signer@users.example" },
  });
}

/** Fills a new demo, and leaves a used one as it is. Returns where to click. */
export async function seedDemo(
  services: Services,
  sandbox: Sandbox,
): Promise<{ label: string; url: string }[]> {
  const github = createSandboxClient(sandbox.url);
  const exists = (login: string): Promise<boolean> => github.user(login).then(Boolean, () => false);
  if (!(await exists("sample-maintainer"))) {
    await seedGitHub(github);
    await seedAgreement(services);
    await seedCompany(services, github, address);
  } else if (!(await exists("sample-contractor"))) {
    console.warn(
      `Some sample data is missing, as after an interrupted first start. Delete ${services.config.dataDir} to have all of it.`,
    );
  }
  return [
    {
      label:
        "Start here: a blocked pull request. Follow its check, and sign in as sample-contributor",
      url: `${sandbox.url}/${REPO}/pull/1`,
    },
    {
      label: "The maintainer's side: sign in as sample-maintainer",
      url: `${services.config.appUrl}/agreements`,
    },
    {
      label: "A company's side: sign in as sample-manager",
      url: `${services.config.appUrl}/companies`,
    },
    {
      label: "The operator's side: sign in as sandbox-admin",
      url: `${services.config.appUrl}/admin`,
    },
  ];
}
