import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { allowAction } from "~/instance/allow-action.server";
import {
  disallowAccount,
  listAllowedAccounts,
  setAllowAll,
} from "~/instance/allowed-accounts.server";
import { allowAllSchema, loginSchema } from "~/instance/schemas";
import { byIntent, page, redirectWithNotice, submit } from "~/platform/web.server";
import { Account } from "~/ui/account";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card } from "~/ui/section";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const PATH = "/admin/accounts";

export const meta: MetaFunction = (args) => pageTitle(args, "Allowed accounts", "Admin");

export const loader = page(({ context }) => listAllowedAccounts(context));

export const action = byIntent({
  allow: allowAction(PATH),
  disallow: submit(loginSchema, async (input, { context }) => {
    const { login, stillAllowed } = await disallowAccount(context, input);
    return stillAllowed
      ? redirectWithNotice(PATH, `${login} is off the list, but another rule allows it.`, "warning")
      : redirectWithNotice(PATH, `${login} is no longer allowed.`);
  }),
  "allow-all": submit(allowAllSchema, async (input, { context }) => {
    await setAllowAll(context, input);
    const who = input.allowAll ? "Every account is" : "Only the listed accounts are";
    return redirectWithNotice(PATH, `${who} allowed.`);
  }),
});

export default function AllowedAccounts(): ReactElement {
  const { accounts, allowAll, bySettings } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Allowed accounts"
        lead="Anyone can install the App. This instance serves the App's owner and the organisations and users allowed here; it ignores the others."
      />
      {bySettings.length > 0 && (
        <Notice title="Allowed by the ALLOWED_ACCOUNTS setting">
          <p className="wrap-anywhere">
            {bySettings === "all" ? "Every account" : bySettings.join(", ")}. To remove one, change
            that setting.
          </p>
        </Notice>
      )}
      <Table
        caption="Allowed accounts"
        rows={accounts}
        rowKey={({ id, login }) => id ?? login}
        columns={[
          {
            header: "Account",
            cell: ({ id, login, avatarUrl }) => (
              <Account
                name={login}
                avatarUrl={avatarUrl}
                detail={id === null ? "Not confirmed by GitHub until it installs the App" : null}
              />
            ),
          },
          { header: "Since", cell: ({ allowedAt }) => <Time value={allowedAt} /> },
          {
            header: "Actions",
            hideHeader: true,
            align: "end",
            cell: ({ login }) => (
              <ConfirmButton
                intent="disallow"
                hidden={{ login }}
                size="small"
                aria-label={`Disallow ${login}`}
                question={`Disallow ${login}?`}
                consequence="Its pull requests get no more checks, so a required CLA check will block them. Its agreements and signatures are kept, and return if you allow it again."
                confirmLabel="Disallow account"
              >
                Disallow
              </ConfirmButton>
            ),
          },
        ]}
      />
      <Card>
        <Form id="allow" intent="allow" schema={loginSchema}>
          <TextField
            name="login"
            label="Allow an organisation or user"
            hint="Its login on GitHub. It need not have installed the App yet."
            autoCapitalize="none"
            spellCheck={false}
          />
          <SubmitButton>Allow account</SubmitButton>
        </Form>
      </Card>
      {bySettings !== "all" && <OtherAccounts allowAll={allowAll} />}
    </Page>
  );
}

function OtherAccounts({ allowAll }: { allowAll: boolean }): ReactElement {
  const label = allowAll ? "Allow only the listed accounts" : "Allow every account";
  return (
    <Card title="All other accounts">
      <p>
        {allowAll
          ? "They are allowed too: whoever installs the App can publish agreements here."
          : "They are ignored, and told so when they install the App."}
      </p>
      <ConfirmButton
        intent="allow-all"
        hidden={{ allowAll: allowAll ? null : "on" }}
        variant={allowAll ? "danger" : "secondary"}
        question={`${label}?`}
        consequence={
          allowAll
            ? "The others get no more checks. Their agreements and signatures are kept."
            : "Anyone on GitHub can then keep agreements, and their signers' personal data, on this server."
        }
        confirmLabel={allowAll ? "Ignore the others" : "Allow all"}
      >
        {label}
      </ConfirmButton>
    </Card>
  );
}
