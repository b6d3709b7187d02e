import { data } from "@remix-run/node";
import { Links, Meta, Outlet, Scripts, ScrollRestoration } from "@remix-run/react";
import { useContext, useMemo, type ReactElement, type ReactNode } from "react";
import { brandStylesheet } from "~/platform/brand-colors";
import { page, takeNotice } from "~/platform/web.server";
import { Nonce } from "~/ui/shell/nonce";
import { useRootData, type RootData } from "~/ui/shell/root-data";
import { Shell } from "~/ui/shell/shell";
import stylesheet from "~/ui/styles/app.css?url";

export { errorMeta as meta, ErrorPage as ErrorBoundary } from "~/ui/error-page";

export const loader = page(async ({ request, context }) => {
  const { actor, config, requestId } = context;
  const { notice, headers } = await takeNotice(request);
  const viewer = actor && {
    name: actor.login ?? actor.name ?? actor.email ?? "Account",
    avatarUrl: actor.avatarUrl,
    isInstanceAdmin: actor.isInstanceAdmin,
  };
  const { branding, sentryDsn } = config;
  const reportsErrors = sentryDsn !== null;
  return data<RootData>({ branding, viewer, notice, requestId, reportsErrors }, { headers });
});

export function Layout({ children }: { children: ReactNode }): ReactElement {
  const nonce = useContext(Nonce);
  const { branding, reportsErrors } = useRootData();
  const { primaryColor, logoUrl } = branding;
  const colors = useMemo(() => brandStylesheet(primaryColor), [primaryColor]);
  return (
    <html lang="en-GB">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        {reportsErrors && <meta name="error-reports" content="on" />}
        <Meta />
        <link rel="icon" href={logoUrl ?? "/icon.svg"} />
        <link rel="stylesheet" href={stylesheet} />
        <style
          nonce={nonce}
          suppressHydrationWarning
          dangerouslySetInnerHTML={{ __html: colors }}
        />
        <Links />
      </head>
      <body>
        <Shell>{children}</Shell>
        <ScrollRestoration nonce={nonce} />
        <Scripts nonce={nonce} />
      </body>
    </html>
  );
}

export default function App(): ReactElement {
  return <Outlet />;
}
