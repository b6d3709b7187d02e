import { Link, NavLink } from "@remix-run/react";
import type { ReactElement } from "react";
import { Avatar } from "../avatar";
import { Button, ButtonLink } from "../button";
import { useRootData } from "./root-data";
import { useSignInAddress } from "./sign-in-address";

/** A signature that ends in a tick; public/icon.svg is the same drawing. */
function Logo({ url }: { url: string | null }): ReactElement {
  if (url) return <img src={url} alt="" className="h-7 w-auto max-w-32 object-contain" />;
  return (
    <svg viewBox="0 0 32 32" aria-hidden="true" className="size-7 shrink-0">
      <rect width="32" height="32" rx="8" className="fill-accent" />
      <path
        d="M14.5 10.5c-4-2-8.5 2.5-7.5 6.5 .8 3 4.5 2.5 7.5-1l3 3.5L25.5 8M7 24.5h18"
        fill="none"
        strokeWidth="2.25"
        strokeLinecap="round"
        strokeLinejoin="round"
        className="stroke-on-accent"
      />
    </svg>
  );
}

export function Header(): ReactElement {
  const { branding, viewer } = useRootData();
  const signIn = useSignInAddress();
  return (
    <header className="bg-surface border-b print:hidden">
      <div className="frame flex flex-wrap items-center gap-x-3 md:gap-x-8">
        <Link to="/" className="flex min-h-14 min-w-0 items-center gap-2.5 max-md:flex-1">
          <Logo url={branding.logoUrl} />
          <span className="title truncate text-lg">{branding.name}</span>
        </Link>
        {viewer && (
          <nav
            aria-label="Main"
            className="-mb-px flex flex-wrap gap-x-3 max-md:order-last max-md:-mt-2 max-md:w-full sm:gap-x-6"
          >
            <NavLink to="/agreements" className="site-link">
              Agreements
            </NavLink>
            <NavLink to="/orgs" className="site-link">
              Organisations
            </NavLink>
            <NavLink to="/companies" className="site-link">
              Companies
            </NavLink>
            {viewer.isInstanceAdmin && (
              <NavLink to="/admin" className="site-link">
                Admin
              </NavLink>
            )}
          </nav>
        )}
        <div className="ml-auto flex items-center gap-2">
          {viewer ? (
            <>
              <NavLink to="/account" title={viewer.name} className="site-link -mb-px md:py-3.5">
                <Avatar name={viewer.name} src={viewer.avatarUrl} />
                <span className="max-sm:sr-only">Account</span>
              </NavLink>
              <form method="post" action="/auth/sign-out">
                <Button type="submit" variant="quiet" size="small">
                  Sign out
                </Button>
              </form>
            </>
          ) : (
            <ButtonLink to={signIn} reloadDocument size="small">
              Sign in
            </ButtonLink>
          )}
        </div>
      </div>
    </header>
  );
}
