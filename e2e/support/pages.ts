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
    const { path = `.${route}`.replace("._index", "").replaceAll(".", "/"), ...rest } = extra;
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
const agreement = area("agreements.$owner.$repo.", (f) => f.agreement, "newcomer");
const managed = area("agreements.$owner.$repo.admin.", (f) => `${f.agreement}/admin`, "maintainer");
const organization = area("orgs.$owner.", (f) => `/orgs/${f.owner}`, "maintainer");
const company = area("companies.$companyId.", (f) => `/companies/${f.companyId}`, "manager");
const instance = area("admin.", () => "/admin", "admin");

/** Every page of a filled instance, by whom it is for. */
export const visits: Record<string, Visit[]> = {
  public: [
    site("_index", { path: "/" }),
    site("why-cla"),
    site("terms"),
    site("privacy"),
    site("verify", {
      refuse: "Check",
      next: {
        genuine: checkReceipt((receipt) => receipt, "This receipt is genuine"),
        altered: checkReceipt((receipt) => receipt.slice(0, -4), "is not valid"),
      },
    }),
    site("api.docs"),
    site("auth.sign-in"),
    site("auth.sign-in", { path: "/auth/sign-in?problem=refused", state: "refused" }),
    site("auth.email", {
      refuse: "Send me a link",
      next: {
        async sent(page) {
          await page.getByLabel("E-mail address").fill("nobody@elsewhere.example");
          await press(page, "Send me a link", "Look in your inbox");
        },
      },
    }),
    site("auth.link.$token", { path: (f) => f.signInLink }),
    site("auth.link.$token", { path: "/auth/link/unknown", state: "unknown" }),
    site("invitations.$token", { path: (f) => f.invitation }),
    site("invitations.$token", { as: "newcomer", path: (f) => f.invitation, state: "signed-in" }),
    site("setup.installed"),
    site("$", { path: "/nowhere", status: 404 }),
    site("admin._index", { as: "newcomer", state: "forbidden", status: 403 }),
    site("admin.jobs", { as: "admin", path: "/admin/jobs?after=x", state: "bad", status: 400 }),
  ],
  contributor: [
    agreement("_index", { as: "anonymous", state: "signed-out" }),
    agreement("_index", { path: "?pull=1", refuse: "Sign the agreement" }),
    agreement("_index", { as: "signer", state: "signed" }),
    visit("agreements.$owner.$repo._index", "newcomer", (f) => `/agreements/${f.owner}/gadget`, {
      state: "group",
    }),
    agreement("signed", { as: "signer", path: "/signed?pull=1" }),
    agreement("history"),
    site("account._index", { as: "signer" }),
    site("account._index", { as: "newcomer", state: "empty" }),
    site("account.keys", {
      as: "signer",
      refuse: "Make the key",
      next: {
        async made(page) {
          await page.getByLabel("Name", { exact: true }).fill("Sample key");
          await press(page, "Make the key", "Sample key");
        },
      },
    }),
    site("agreements._index", { as: "newcomer", state: "empty" }),
    site("agreements.new", { as: "newcomer", state: "empty" }),
    site("orgs._index", { as: "newcomer", state: "empty" }),
    site("companies._index", { as: "signer", state: "empty" }),
  ],
  company: [
    agreement("company._index", { path: "/company?pull=1&q=Globex" }),
    agreement("company._index", { as: "anonymous", state: "signed-out" }),
    agreement("company._index", { as: "employee", state: "covered" }),
    agreement("company.ask", {
      as: "signer",
      path: (f) => `/company/ask?company=${f.companyId}`,
    }),
    agreement("company.send", { refuse: "Send the request" }),
    agreement("company.sign", { refuse: "Sign for the company" }),
    site("companies.sign.$requestId", {
      as: "signatory",
      path: (f) => `/companies/sign/${f.signatoryRequestId}`,
      refuse: "Sign for the company",
      next: {
        asked: (page) => press(page, "I will not sign", "Decline to sign?"),
        declined: (page) => press(page, "Decline", "You declined to sign"),
      },
    }),
    site("companies._index", { as: "manager" }),
    site("companies._index", { as: "employee", state: "invited" }),
    company("_index"),
    company("agreements.$agreementId._index", {
      path: (f) => `/agreements/${f.agreementId}`,
      refuse: "Add to the list",
    }),
    company("agreements.$agreementId.contributors", {
      path: (f) => `/agreements/${f.agreementId}/contributors`,
    }),
    company("requests"),
    company("requests", { path: "/requests?show=decided", state: "empty" }),
    company("managers", { refuse: "Invite" }),
    company("history"),
  ],
  agreement: [
    site("agreements._index", { as: "maintainer" }),
    site("agreements.new", { as: "maintainer" }),
    site("agreements.new", {
      as: "maintainer",
      path: (f) => `/agreements/new?owner=${f.owner}&repo=spare`,
      state: "text",
      refuse: "Publish the agreement",
    }),
    managed("_index"),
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
    site("transfers.$id", { as: "maintainer", path: (f) => `/transfers/${f.transferId}` }),
    site("transferred.$id._index", {
      as: "maintainer",
      path: (f) => `/transferred/${f.holdingId}`,
    }),
  ],
  records: [
    managed("signatures._index"),
    managed("signatures.$id", {
      path: (f) => `/signatures/${f.signatureId}`,
    }),
    managed("signatures.new", { refuse: "Record the signature" }),
    managed("pull-requests._index"),
    managed("pull-requests.$repository.$number", {
      path: (f) => `/pull-requests/${f.repo}/1`,
      refuse: "Override for",
    }),
    managed("companies._index", { refuse: "Record the signature" }),
    managed("companies.$companyId._index", {
      path: (f) => `/companies/${f.companyId}`,
      refuse: "Appoint",
    }),
    managed("companies.$companyId.contributors", {
      path: (f) => `/companies/${f.companyId}/contributors`,
    }),
    managed("import", { refuse: "Upload and preview" }),
    visit("agreements.$owner.$repo.admin.import_.$id", "maintainer", (f) => f.preview, {
      next: { done: (page) => press(page, /^Import 1/, "Import finished") },
    }),
    managed("erasures", { refuse: "Decline the request" }),
  ],
  organisation: [
    site("orgs._index", { as: "maintainer" }),
    organization("_index"),
    organization("repositories"),
    organization("members._index", { refuse: "Send the invitation" }),
    organization("members.$id", { path: (f) => `/members/${f.memberId}` }),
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
    instance("_index"),
    instance("installations"),
    instance("accounts"),
    instance("jobs"),
    instance("deliveries._index"),
    instance("deliveries.$id", { path: (f) => `/deliveries/${f.deliveryId}` }),
    instance("admins", { refuse: "Add admin" }),
    instance("audit"),
    site("setup.install", { as: "admin" }),
  ],
};

/** The pages of an instance that has no GitHub App yet, which setup.spec.ts inspects. */
export const setupRoutes = ["setup._index", "setup.register", "setup.existing"];
