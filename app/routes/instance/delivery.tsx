import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { getDelivery, replayDelivery } from "~/instance/deliveries.server";
import { page, readId, redirectWithNotice, submit } from "~/platform/web.server";
import { AutoRefresh } from "~/ui/auto-refresh";
import { ButtonLink } from "~/ui/button";
import { CodeBlock } from "~/ui/copyable";
import { DescriptionList } from "~/ui/description-list";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card } from "~/ui/section";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const SHOWN_CHARACTERS = 100_000;

export const meta: MetaFunction = (args) => pageTitle(args, `Delivery ${args.params.id}`, "Admin");

export const loader = page(async ({ context, params }) => {
  const { payload, ...delivery } = await getDelivery(context, readId(params.id));
  const isCut = payload.length > SHOWN_CHARACTERS;
  const shown = isCut
    ? payload.slice(0, SHOWN_CHARACTERS)
    : JSON.stringify(JSON.parse(payload), null, 2);
  return { ...delivery, payload: shown, isCut };
});

export const action = submit(v.object({}), async (_, { context, params }) => {
  const id = readId(params.id);
  await replayDelivery(context, id);
  return redirectWithNotice(`/admin/deliveries/${id}`, "The delivery is queued again.");
});

export default function Delivery(): ReactElement {
  const delivery = useLoaderData<typeof loader>();
  const { id, event, action, processedAt, outcome } = delivery;
  const headers = Object.entries(delivery.headers).map(([name, value]) => `${name}: ${value}`);
  const waiting = (
    <>
      Waiting in the queue. If it stays so, look at the <Link to="/admin/jobs">failed jobs</Link>.
    </>
  );
  return (
    <Page>
      <PageHeader
        title={action ? `${event}: ${action}` : event}
        breadcrumbs={[{ label: "Deliveries", to: "/admin/deliveries" }]}
        actions={
          <>
            <ButtonLink to={`/admin/deliveries/${id}/payload.json`} reloadDocument icon="download">
              Download payload
            </ButtonLink>
            <ActionButton icon="refresh" variant="primary">
              Replay
            </ActionButton>
          </>
        }
      />
      {!processedAt && <AutoRefresh />}
      <Card>
        <DescriptionList
          items={[
            ["GUID", delivery.guid],
            ["Account", delivery.account],
            ["Received", <Time value={delivery.receivedAt} format="date-time" />],
            // A delivery is stored only in the transaction that leads to this answer.
            ["Our answer", "200 OK: signature verified, delivery stored and queued"],
            ["Handled", processedAt && <Time value={processedAt} format="date-time" />],
            ["Outcome", outcome ?? waiting],
          ]}
        />
      </Card>
      <CodeBlock label="Headers" code={headers.sort().join("\n")} />
      <CodeBlock
        label={delivery.isCut ? "Start of the payload" : "Payload"}
        code={delivery.payload}
      />
    </Page>
  );
}
