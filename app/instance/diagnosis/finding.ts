import { plural } from "~/ui/format";

export type Finding = {
  topic: string;
  /** A fault needs a person; with a warning, the instance still does its work. */
  status: "ok" | "warning" | "fault";
  summary: string;
  remedy?: string;
  /** Where the remedy is applied. */
  url?: string;
  /** The cases behind the summary, one a line. */
  details?: string[];
};

export function fine(topic: string, summary: string): Finding {
  return { topic, status: "ok", summary };
}

type More = Pick<Finding, "url" | "details">;

export function warning(topic: string, summary: string, remedy: string, more?: More): Finding {
  return { topic, status: "warning", summary, remedy, ...more };
}

export function fault(topic: string, summary: string, remedy: string, more?: More): Finding {
  return { topic, status: "fault", summary, remedy, ...more };
}

export function reasonOf(error: unknown): string {
  const { message, code } = error as { message?: string; code?: string };
  return (message || code || "no reason given").replace(/\.$/, "");
}

const labels = { ok: "ok", warning: "WARNING", fault: "FAULT" };

function asLines({ status, topic, summary, details = [], remedy, url }: Finding): string {
  const head = labels[status].padEnd(9) + topic.padEnd(15);
  const lines = [summary, ...details.map((detail) => `- ${detail}`), remedy && `→ ${remedy}`, url];
  return head + lines.filter(Boolean).join(`\n${" ".repeat(head.length)}`);
}

/** For a terminal or a bug report. */
export function asText(findings: Finding[]): string {
  const count = (wanted: string): string =>
    plural(findings.filter(({ status }) => status === wanted).length, wanted);
  return `${findings.map(asLines).join("\n")}\n\n${count("fault")}, ${count("warning")}.`;
}
