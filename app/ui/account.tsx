import { Link } from "@remix-run/react";
import type { ReactElement, ReactNode } from "react";
import { Avatar } from "./avatar";

/** A line of secondary text: under a name in a table, or as small print. */
export function Muted({ children }: { children: ReactNode }): ReactElement {
  return <span className="text-muted block text-sm font-normal">{children}</span>;
}

interface AccountProps {
  name: string;
  avatarUrl?: string | null;
  /** A second line, such as a login or an address. */
  detail?: ReactNode;
  to?: string;
}

/** A person, organisation or company: picture and name. */
export function Account({ name, avatarUrl, detail, to }: AccountProps): ReactElement {
  return (
    <span className="inline-flex max-w-full items-center gap-2.5 align-middle">
      <Avatar name={name} src={avatarUrl} size={detail ? "medium" : "small"} />
      <span className="min-w-0 leading-snug font-medium wrap-anywhere">
        {to ? <Link to={to}>{name}</Link> : name}
        {detail && <Muted>{detail}</Muted>}
      </span>
    </span>
  );
}
