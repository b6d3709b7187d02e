import { useRouteLoaderData } from "@remix-run/react";
import { useEffect } from "react";
import type { Branding } from "~/platform/config";
import type { Notice } from "~/platform/web.server";

/** What every page may know about the instance and the visitor. */
export interface RootData {
  branding: Branding;
  viewer: { name: string; avatarUrl: string | null; isInstanceAdmin: boolean } | null;
  notice: Notice | null;
  requestId: string | null;
  reportsErrors?: boolean;
}

const withoutLoader: RootData = {
  branding: { name: "Countersign", logoUrl: null, primaryColor: null },
  viewer: null,
  notice: null,
  requestId: null,
};

// Only an effect writes it, so a server never shows one visitor's header to another.
let lastKnown = withoutLoader;

/** Also answers on an error page for which the root's loader did not run. */
export function useRootData(): RootData {
  const loaded = useRouteLoaderData("root") as RootData | undefined;
  useEffect(() => {
    if (loaded) lastKnown = { ...loaded, notice: null, requestId: null };
  }, [loaded]);
  return loaded ?? lastKnown;
}
