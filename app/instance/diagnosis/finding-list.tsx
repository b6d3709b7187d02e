import type { ReactElement } from "react";
import { Badge } from "~/ui/badge";
import type { Finding } from "./finding";

const looks = {
  fault: { tone: "error", label: "Fault" },
  warning: { tone: "warning", label: "Warning" },
  ok: { tone: "success", label: "Fine" },
} as const;

const order = Object.keys(looks);

/** Faults first. */
export function FindingList({ findings }: { findings: Finding[] }): ReactElement {
  const sorted = [...findings].sort((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
  return (
    <ul className="card divide-line divide-y p-0">
      {sorted.map(({ topic, status, summary, remedy, url, details }) => (
        <li
          key={topic}
          className="grid grid-cols-1 items-start gap-x-6 gap-y-1 px-4 py-2.5 sm:grid-cols-[13rem_minmax(0,1fr)]"
        >
          <div className="flex items-center justify-between gap-3">
            <span className="font-semibold">{topic}</span>
            <Badge tone={looks[status].tone}>{looks[status].label}</Badge>
          </div>
          <div className="space-y-1 wrap-anywhere">
            <p className={status === "ok" ? "text-muted" : undefined}>{summary}</p>
            {details && (
              <ul className="text-muted list-disc pl-5 text-sm">
                {details.map((detail, index) => (
                  <li key={index}>{detail}</li>
                ))}
              </ul>
            )}
            {remedy && (
              <p className="font-medium">
                {remedy}{" "}
                {url && (
                  <a href={url}>
                    Go there<span className="sr-only"> to fix: {topic}</span>
                  </a>
                )}
              </p>
            )}
          </div>
        </li>
      ))}
    </ul>
  );
}
