import type { HeadersFunction, MetaFunction } from "@remix-run/node";
import { useActionData, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { KeyTable, NewKeyForm } from "~/access/api-keys/key-table";
import { createKey, listKeys, revokeKey } from "~/access/api-keys/manage.server";
import { newKeySchema } from "~/access/api-keys/schemas";
import { listMyOrganizations } from "~/access/organizations.server";
import { pageEntries } from "~/platform/paging";
import { recordId } from "~/platform/schemas";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { CodeBlock, CopyField } from "~/ui/copyable";
import { Notice } from "~/ui/notice";
import { Outcome } from "~/ui/outcome";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { Pagination } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "API keys");

// A new key must not stay in the browser's cache.
export const headers: HeadersFunction = () => ({ "Cache-Control": "private, no-store" });

export const loader = page(async ({ context, request }) => ({
  keys: await listKeys(context, readQuery(request, v.object(pageEntries))),
  organizations: (await listMyOrganizations(context)).map(({ login }) => login),
  appUrl: context.config.appUrl,
}));

export const action = byIntent({
  create: submit(newKeySchema, async (input, { context }) => {
    const { name, token } = await createKey(context, input);
    return { name, token };
  }),
  revoke: submit(v.object({ id: recordId }), async ({ id }, { context }) => {
    const { name } = await revokeKey(context, id);
    return redirectWithNotice("/account/keys", `Revoked “${name}”.`);
  }),
});

export default function Keys(): ReactElement {
  const { keys, organizations, appUrl } = useLoaderData<typeof loader>();
  const outcome = useActionData<typeof action>();
  const made = outcome && "token" in outcome ? outcome : null;
  return (
    <Page>
      <PageHeader
        title="API keys"
        breadcrumbs={[{ label: "Your account", to: "/account" }]}
        lead="A key lets a script act as you. It never has more rights than you have at that moment."
        actions={
          <ButtonLink to="/api/docs" reloadDocument>
            API reference
          </ButtonLink>
        }
      />
      {made ? (
        <Card>
          <Outcome of={made}>
            <Notice tone="success" title={`“${made.name}” is ready`}>
              <p>Copy it now. It cannot be shown again.</p>
            </Notice>
          </Outcome>
          <CopyField label="Your new key" value={made.token} />
          <CodeBlock
            label="Try it"
            code={`curl -H "Authorization: Bearer ${made.token}" ${appUrl}/api/agreements`}
          />
          <Actions>
            <ButtonLink to="/account/keys" variant="primary">
              I have copied it
            </ButtonLink>
          </Actions>
        </Card>
      ) : (
        <>
          <KeyTable keys={keys.items} />
          <Pagination previous={keys.previous} next={keys.next} />
          <Section title="Make a key">
            <div className="max-w-xl">
              <NewKeyForm organizations={organizations} />
            </div>
          </Section>
        </>
      )}
    </Page>
  );
}
