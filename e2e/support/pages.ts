import { expect, type Page } from "@playwright/test";
import type { Filled, Role } from "./filled";
import { hydrated, press } from "./inspect";

export type Visit = {
  /** The route's file in app/routes, without its extension. */
  route: string;
  as: Role;
  path: string | ((filled: Filled) => string);
  /** A button whose form is then sent with its text fields empty, to show its errors. */
  refuse?: string;
  /** Further states by name, each reached from the one before. */
  next?: Record<string, (page: Page, filled: Filled) => Promise<unknown>>;
  /** Tells apart the visits to one route. */
  state?: string;
  status?: number;
};

type Extra = Pick<Visit, "refuse" | "next" | "state" | "status">;

function visit(route: string, as: Role, path: Visit["path"], extra: Extra = {}): Visit {
  return { route, as, path, ...extra };
}

/** Visits below one address. The path is the route's own name, unless one is given. */
function area(prefix: string, base: (filled: Filled) => string, as: Role) {
  return (route: string, extra: Extra & Partial<Pick<Visit, "as" | "path">> = {}) => {
    const isIndex = route === "overview" || route === "agreement";
    const { path = isIndex ? "" : `/${route.split("/").at(-1)}`, ...rest } = extra;
    const whole = (filled: Filled) =>
      base(filled) + (typeof path === "string" ? path : path(filled));
    return { route: prefix + route, as, path: whole, ...rest };
  };
}

/** Goes on to a wizard's next step. */
async function advance(page: Page) {
  await Promise.all([
    page.waitForEvent("load"),
    page.getByRole("button", { name: "Next" }).click(),
  ]);
  await hydrated(page);
}

function followNext(step: number) {
  return async (page: Page) => {
    await page.getByRole("link", { name: "Next", exact: true }).click();
    await expect(page.locator(".step").nth(step)).toHaveAttribute("aria-current");
  };
}

function checkReceipt(change: (receipt: string) => string, verdict: string) {
  return async (page: Page, { sessions, signatureId }: Filled) => {
    const receipt = await sessions.signer.get(`/signatures/${signatureId}/receipt.jws`);
    await page.getByLabel("Receipt", { exact: true }).fill(change((await receipt.text()).trim()));
    await press(page, "Check", verdict);
  };
}

const site = area("", () => "", "anonymous");
const agreement = area("signing/", (f) => f.agreement, "newcomer");
const managed = area("agreement-admin/", (f) => `${f.agreement}/admin`, "maintainer");
const organization = area("organizations/", (f) => `/orgs/${f.owner}`, "maintainer");
const company = area("companies/", (f) => `/companies/${f.companyId}`, "manager");
const instance = area("instance/", () => "/admin", "admin");

/** Every page of a filled instance, by whom it is for. */
export const visits: Record<string, Visit[]> = {
  public: [
    site("site/home", { path: "/" }),
    site("site/why-cla"),
    site("site/terms"),
    site("site/privacy"),
    site("receipts/verify", {
      refuse: "Check",
      next: {
        genuine: checkReceipt((receipt) => receipt, "This receipt is genuine"),
        altered: checkReceipt((receipt) => receipt.slice(0, -4), "is not valid"),
      },
    }),
    site("site/api-docs", { path: "/api/docs" }),
    site("sign-in/sign-in", { path: "/auth/sign-in" }),
    site("sign-in/sign-in", { path: "/auth/sign-in?problem=refused", state: "refused" }),
    site("sign-in/sign-in", { path: "/auth/sign-in?problem=unverified", state: "unverified" }),
    site("sign-in/email", {
      path: "/auth/email",
      refuse: "Send me a link",
      next: {
        async sent(page) {
          await page.getByLabel("E-mail address").fill("nobody@elsewhere.example");
          await press(page, "Send me a link", "Look in your inbox");
        },
      },
    }),
    site("sign-in/link", { path: (f) => f.signInLink }),
    site("sign-in/link", { path: "/auth/link/unknown", state: "unknown" }),
    site("organizations/invitation", { path: (f) => f.invitation }),
    site("organizations/invitation", {
      as: "newcomer",
      path: (f) => f.invitation,
      state: "signed-in",
    }),
    site("setup/installed", { path: "/setup/installed" }),
    site("site/not-found", { path: "/nowhere", status: 404 }),
    site("instance/overview", { path: "/admin", as: "newcomer", state: "forbidden", status: 403 }),
    site("instance/jobs", { as: "admin", path: "/admin/jobs?after=x", state: "bad", status: 400 }),
  ],
  contributor: [
    agreement("agreement", { as: "anonymous", state: "signed-out" }),
    agreement("agreement", { path: "?pull=1", refuse: "Sign the agreement" }),
    agreement("agreement", { as: "signer", state: "signed" }),
    visit("signing/agreement", "newcomer", (f) => `/agreements/${f.owner}/gadget`, {
      state: "group",
    }),
    agreement("signed", { as: "signer", path: "/signed?pull=1" }),
    agreement("history"),
    site("account/signatures", { path: "/account", as: "signer" }),
    site("account/signatures", { path: "/account", as: "newcomer", state: "empty" }),
    site("account/keys", {
      path: "/account/keys",
      as: "signer",
      refuse: "Make the key",
      next: {
        async made(page) {
          await page.getByLabel("Name", { exact: true }).fill("Sample key");
          await press(page, "Make the key", "Sample key");
        },
      },
    }),
    site("agreements/list", { path: "/agreements", as: "newcomer", state: "empty" }),
    site("agreements/new", { path: "/agreements/new", as: "newcomer", state: "empty" }),
    site("organizations/list", { path: "/orgs", as: "newcomer", state: "empty" }),
    site("companies/list", { path: "/companies", as: "signer", state: "empty" }),
  ],
  company: [
    agreement("company", { path: "/company?pull=1&q=Globex" }),
    agreement("company", { as: "anonymous", state: "signed-out" }),
    agreement("company", { as: "employee", state: "covered" }),
    agreement("company-ask", {
      as: "signer",
      path: (f) => `/company/ask?company=${f.companyId}`,
    }),
    agreement("company-send", { path: "/company/send", refuse: "Send the request" }),
    agreement("company-sign", { path: "/company/sign", refuse: "Sign for the company" }),
    site("signing/signatory", {
      as: "signatory",
      path: (f) => `/companies/sign/${f.signatoryRequestId}`,
      refuse: "Sign for the company",
      next: {
        asked: (page) => press(page, "I will not sign", "Decline to sign?"),
        declined: (page) => press(page, "Decline", "You declined to sign"),
      },
    }),
    site("companies/list", { path: "/companies", as: "manager" }),
    site("companies/list", { path: "/companies", as: "employee", state: "invited" }),
    company("overview"),
    company("approved-list", {
      path: (f) => `/agreements/${f.agreementId}`,
      refuse: "Add to the list",
    }),
    company("contributors", {
      path: (f) => `/agreements/${f.agreementId}/contributors`,
    }),
    company("requests"),
    company("requests", { path: "/requests?show=decided", state: "empty" }),
    company("managers", { refuse: "Invite" }),
    company("history"),
  ],
  agreement: [
    site("agreements/list", { path: "/agreements", as: "maintainer" }),
    site("agreements/new", { path: "/agreements/new", as: "maintainer" }),
    site("agreements/new", {
      as: "maintainer",
      path: (f) => `/agreements/new?owner=${f.owner}&repo=spare`,
      state: "text",
      refuse: "Publish the agreement",
    }),
    managed("overview"),
    managed("text", {
      refuse: "Review before publishing",
      next: {
        async review(page) {
          await page
            .getByRole("textbox", { name: "Text", exact: true })
            .fill("# Contributor rules");
          await page.getByLabel("Material").check();
          await press(page, "Review before publishing", "Nothing is published yet.");
        },
      },
    }),
    managed("fields", { refuse: "Add the field" }),
    managed("exclusions", { refuse: "Add the exclusion" }),
    managed("mail"),
    managed("audit"),
    managed("settings", { refuse: "Offer the agreement" }),
    site("transfers/offer", { as: "maintainer", path: (f) => `/transfers/${f.transferId}` }),
    site("transfers/kept", {
      as: "maintainer",
      path: (f) => `/transferred/${f.holdingId}`,
    }),
  ],
  records: [
    managed("signatures"),
    managed("signature", {
      path: (f) => `/signatures/${f.signatureId}`,
    }),
    managed("new-signature", { path: "/signatures/new", refuse: "Record the signature" }),
    managed("pull-requests"),
    managed("pull-request", {
      path: (f) => `/pull-requests/${f.repo}/1`,
      refuse: "Override for",
    }),
    managed("companies", { refuse: "Record the signature" }),
    managed("company", {
      path: (f) => `/companies/${f.companyId}`,
      refuse: "Appoint",
    }),
    managed("company-contributors", {
      path: (f) => `/companies/${f.companyId}/contributors`,
    }),
    managed("import", { refuse: "Upload and preview" }),
    visit("agreement-admin/import-preview", "maintainer", (f) => f.preview, {
      next: { done: (page) => press(page, /^Import 1/, "Import finished") },
    }),
    managed("erasures", { refuse: "Decline the request" }),
  ],
  organisation: [
    site("organizations/list", { path: "/orgs", as: "maintainer" }),
    organization("overview"),
    organization("repositories"),
    organization("members", { refuse: "Send the invitation" }),
    organization("member", { path: (f) => `/members/${f.memberId}` }),
    organization("audit"),
    organization("onboard", { next: { text: advance, review: advance } }),
    organization("repair", {
      path: "/repair?step=0",
      next: Object.fromEntries([1, 2, 3, 4, 5].map((step) => [step, followNext(step)])),
    }),
    organization("remove", {
      refuse: "Next",
      next: {
        async export(page) {
          await page.getByRole("checkbox").first().check();
          await advance(page);
        },
        review: advance,
      },
    }),
  ],
  instance: [
    instance("overview", {
      refuse: "Test it",
      next: {
        async tested(page, { pullUrl }) {
          await page.getByLabel("Pull request's address").fill(pullUrl);
          await press(page, "Test it", "ways of reading");
        },
      },
    }),
    instance("installations"),
    instance("accounts"),
    instance("jobs"),
    instance("deliveries"),
    instance("delivery", { path: (f) => `/deliveries/${f.deliveryId}` }),
    instance("admins", { refuse: "Add admin" }),
    instance("audit"),
    site("setup/install", { path: "/setup/install", as: "admin" }),
  ],
};

/** The pages of an instance that has no GitHub App yet, which setup.spec.ts inspects. */
export const setupRoutes = ["setup/start", "setup/register", "setup/existing"];
