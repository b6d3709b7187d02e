import { Link, useLocation, useNavigation } from "@remix-run/react";
import {
  useCallback,
  useEffect,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
  type RefObject,
} from "react";
import { Icon } from "../icon";
import { JumpLink } from "../jump-link";
import { Header } from "./header";
import { useRootData } from "./root-data";

// Not a ref: going to or from the root's error page mounts the whole shell anew.
let shown: { pathname: string; key: string } | undefined;

/** The tables and sections around an element, innermost first. */
function surroundings(element: Element): HTMLElement[] {
  const nearest = element.parentElement?.closest<HTMLElement>("table, section");
  return nearest ? [nearest, ...surroundings(nearest)] : [];
}

function isOnScreen(element: Element): boolean {
  // One that has left the document measures nothing.
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/**
 * A new page starts at `main`. On the same page focus stays, unless its element has gone or was
 * scrolled away: then it moves to the table or section that held it, else to `main`.
 */
export function useFocusAfterNavigation(main: RefObject<HTMLElement>): void {
  const { pathname, hash, key } = useLocation();
  const around = useRef<HTMLElement[]>([]);

  useEffect(() => {
    function remember({ target }: FocusEvent): void {
      around.current = target instanceof Element ? surroundings(target) : [];
    }
    document.addEventListener("focusin", remember);
    return () => document.removeEventListener("focusin", remember);
  }, []);

  useEffect(() => {
    const before = shown;
    shown = { pathname, key };
    if (!before || before.key === key) return;
    const isSamePage = before.pathname === pathname;
    const { activeElement: focused, body } = document;
    if (hash || (isSamePage && focused && focused !== body && isOnScreen(focused))) return;
    const target = (isSamePage && around.current.find(isOnScreen)) || main.current;
    target?.setAttribute("tabindex", "-1");
    target?.focus({ preventScroll: true });
  }, [pathname, hash, key, main]);
}

const links = [
  { to: "/why-cla", label: "Why a CLA" },
  { to: "/verify", label: "Check a receipt" },
  { to: "/api/docs", label: "API", reloadDocument: true },
  { to: "/terms", label: "Terms" },
  { to: "/privacy", label: "Privacy" },
];

function Footer(): ReactElement {
  const { branding } = useRootData();
  return (
    <footer className="frame text-muted text-sm print:hidden">
      <div className="flex flex-wrap items-baseline justify-between gap-x-8 gap-y-2 border-t py-6">
        <p className="font-serif">{branding.name}</p>
        <nav aria-label="About" className="flex flex-wrap gap-x-5 gap-y-1">
          {links.map(({ label, ...link }) => (
            <Link key={link.to} className="hover:text-ink py-0.5 hover:underline" {...link}>
              {label}
            </Link>
          ))}
        </nav>
      </div>
    </footer>
  );
}

const readingTimeMs = 10_000;

/** The one-time notice. The stylesheet floats it where scripts run; elsewhere it tops the page. */
function Toast(): ReactElement {
  const { notice: latest } = useRootData();
  // Held here, because the next reload of the page's data no longer carries it.
  const [notice, setNotice] = useState(latest);
  const toast = useRef<HTMLDivElement>(null);

  const dismiss = useCallback(() => {
    if (toast.current?.contains(document.activeElement)) {
      toast.current.closest("main")?.focus({ preventScroll: true });
    }
    setNotice(null);
  }, []);

  useEffect(() => {
    if (latest) setNotice(latest);
  }, [latest]);

  useEffect(() => {
    if (!notice || notice.tone === "warning") return;
    const timer = setTimeout(dismiss, readingTimeMs + notice.message.length * 50);
    return () => clearTimeout(timer);
  }, [notice, dismiss]);

  return (
    <div role="status">
      {notice && (
        // eslint-disable-next-line jsx-a11y/no-autofocus -- a status that loads with the page is not read out
        <div ref={toast} tabIndex={-1} autoFocus className="toast outline-none">
          <div className="notice" data-tone={notice.tone}>
            <Icon name={notice.tone} />
            <p className="min-w-0 grow">{notice.message}</p>
            <button
              type="button"
              aria-label="Dismiss"
              onClick={dismiss}
              className="text-muted hover:text-ink scripted:grid pointer-events-auto -mr-1 hidden size-6 shrink-0 place-items-center rounded"
            >
              <Icon name="close" />
            </button>
          </div>
        </div>
      )}
    </div>
  );
}

export function Shell({ children }: { children: ReactNode }): ReactElement {
  const navigation = useNavigation();
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const announced = useRef(pathname);
  const [announcement, setAnnouncement] = useState("");

  // These do for a navigation within the app what the browser does when it loads a page.
  useFocusAfterNavigation(main);
  useEffect(() => {
    if (announced.current !== pathname) setAnnouncement(document.title);
    announced.current = pathname;
  }, [pathname]);

  return (
    <>
      <JumpLink to="main" className="button skip-link">
        Skip to content
      </JumpLink>
      {navigation.state !== "idle" && <div className="progress-line" />}
      <Header />
      <main
        id="main"
        ref={main}
        tabIndex={-1}
        className="frame grow pt-6 pb-16 outline-none sm:pt-10 print:p-0"
      >
        <Toast />
        {children}
      </main>
      <Footer />
      <div aria-live="polite" className="sr-only">
        {announcement}
      </div>
    </>
  );
}
