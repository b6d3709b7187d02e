import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { addAdmin, listAdmins, removeAdmin } from "~/instance/admins.server";
import { idSchema, loginSchema } from "~/instance/schemas";
import { byIntent, page, redirectWithNotice, submit } from "~/platform/web.server";
import { Account, Muted } from "~/ui/account";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card } from "~/ui/section";
import { Table } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

const PATH = "/admin/admins";

export const meta: MetaFunction = (args) => pageTitle(args, "Admins", "Admin");

export const loader = page(({ context }) => listAdmins(context));

export const action = byIntent({
  add: submit(loginSchema, async (input, { context }) => {
    const { login } = await addAdmin(context, input);
    return redirectWithNotice(PATH, `${login} is an admin.`);
  }),
  remove: submit(idSchema, async (input, { context }) => {
    const { login } = await removeAdmin(context, input);
    const isSelf = input.id === context.actor?.userId;
    return redirectWithNotice(isSelf ? "/" : PATH, `${login} is no longer an admin.`);
  }),
});

export default function Admins(): ReactElement {
  const admins = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Admins"
        lead="They decide which accounts are served, and can read every account's webhooks. Being an admin gives no role in any organisation."
      />
      <Table
        caption="Admins"
        rows={admins}
        rowKey={({ userId }) => userId}
        columns={[
          {
            header: "Person",
            cell: (row) => <Account name={row.login} avatarUrl={row.avatarUrl} detail={row.name} />,
          },
          {
            header: "Actions",
            hideHeader: true,
            align: "end",
            cell: ({ userId, login, asAppOwner }) => {
              if (asAppOwner) return <Muted>Owns the GitHub App</Muted>;
              if (admins.length === 1) return <Muted>The last admin cannot be removed</Muted>;
              return (
                <ConfirmButton
                  intent="remove"
                  hidden={{ id: userId }}
                  size="small"
                  aria-label={`Remove ${login}`}
                  question={`Remove ${login} as an admin?`}
                  consequence="They lose these pages at once. Only another admin can add them again."
                  confirmLabel="Remove admin"
                >
                  Remove
                </ConfirmButton>
              );
            },
          },
        ]}
      />
      <Card>
        <Form id="add" intent="add" schema={loginSchema}>
          <TextField
            name="login"
            label="Add an admin"
            hint="The GitHub login of someone who has signed in here."
            autoCapitalize="none"
            spellCheck={false}
          />
          <SubmitButton>Add admin</SubmitButton>
        </Form>
      </Card>
    </Page>
  );
}
