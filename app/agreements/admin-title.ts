import type { MetaDescriptor } from "@remix-run/react";
import { pageTitle } from "~/ui/page";

const LAYOUT = "routes/agreement-admin/layout";

/** For the `meta` of an agreement's admin pages: the page's name, then the agreement's. */
export function adminTitle(
  args: Parameters<typeof pageTitle>[0],
  ...parts: (string | undefined)[]
): MetaDescriptor[] {
  const layout = args.matches.find(({ id }) => id === LAYOUT)?.data as
    { title: string } | undefined;
  return pageTitle(args, ...parts, layout?.title);
}
