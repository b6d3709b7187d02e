import { data, redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { appOwnerSchema } from "~/instance/schemas";
import {
  alreadySetUp,
  isLive,
  readPass,
  requirePass,
  setupStage,
} from "~/instance/setup/access.server";
import { warnAboutAddress } from "~/instance/setup/address-warnings.server";
import { AdminStep, AppStep, NeedsLink } from "~/instance/setup/first-steps";
import { page, submit } from "~/platform/web.server";
import { pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Set-up");

export const loader = page(async ({ context, request }) => {
  const stage = await setupStage(context);
  const pass = await readPass(context, request);
  const hasLink = await isLive(context, pass);
  // Connecting the App ends the set-up at once where there are admins from before a lost key.
  if (stage === "done") {
    throw hasLink || context.actor?.isInstanceAdmin ? redirect("/admin") : alreadySetUp();
  }
  if (!pass || !hasLink) return data({ step: "link" as const }, 403);
  if (stage === "admin") return data({ step: stage, state: pass.state });
  // Every account on ghe.com is a managed one.
  const isManaged = context.config.github.edition === "ghe.com";
  return data({ step: stage, isManaged, warnings: warnAboutAddress(context.config, request) });
});

export const action = submit(appOwnerSchema, async (input, { context, request }) => {
  await requirePass(context, await readPass(context, request));
  if (input.owner === "user") return redirect("/setup/register", 303);
  const visibility = input.private ? "&visibility=private" : "";
  return redirect(`/setup/register?organization=${input.organization}${visibility}`, 303);
});

export default function Setup(): ReactElement {
  const setup = useLoaderData<typeof loader>();
  if (setup.step === "link") return <NeedsLink />;
  if (setup.step === "admin") return <AdminStep state={setup.state} />;
  return <AppStep isManaged={setup.isManaged} warnings={setup.warnings} />;
}
