import type { ReactElement } from "react";
import { Muted } from "~/ui/account";
import { AutoRefresh } from "~/ui/auto-refresh";
import { Badge } from "~/ui/badge";
import { ButtonLink, type ButtonLook } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { Icon } from "~/ui/icon";
import { Notice } from "~/ui/notice";
import { Time } from "~/ui/time";
import { layerNames, type Health, type Layer } from "./layers";
import type { NextStep } from "./next-step";
import type { Freshness } from "./read.server";

const healthLooks = {
  healthy: { label: "Healthy", tone: "success" },
  needs_attention: { label: "Needs attention", tone: "warning" },
  not_set_up: { label: "Not set up", tone: "neutral" },
  unknown: { label: "Not checked yet", tone: "info" },
} as const;

export function HealthBadge({ health }: { health: Health }): ReactElement {
  const { label, tone } = healthLooks[health];
  return <Badge tone={tone}>{label}</Badge>;
}

export function NextStepButton({
  next,
  subject,
  ...look
}: ButtonLook & { next: NextStep | null; subject?: string }): ReactElement | null {
  if (!next) return null;
  if ("reason" in next) return <Muted>{next.reason}</Muted>;
  return (
    <ButtonLink to={next.to} aria-label={subject && `${next.label}: ${subject}`} {...look}>
      {next.label}
    </ButtonLink>
  );
}

const layerLooks = {
  passing: { icon: "success", color: "text-success", word: "fine" },
  failing: { icon: "warning", color: "text-warning", word: "failing" },
  unknown: { icon: "clock", color: "text-muted", word: "not known" },
  waiting: { icon: "clock", color: "text-muted", word: "waiting" },
} as const;

export function LayerList({ layers }: { layers: Layer[] }): ReactElement {
  return (
    <ol className="divide-line divide-y">
      {layers.map(({ id, state, detail }) => {
        const { icon, color, word } = layerLooks[state];
        return (
          <li key={id} className="flex gap-3 py-2.5 first:pt-0 last:pb-0">
            <Icon name={icon} className={`mt-0.5 size-5 ${color}`} />
            <div className="grid grid-cols-1 min-w-0 grow gap-x-6 sm:grid-cols-[12rem_minmax(0,1fr)]">
              <span className="font-medium">
                {layerNames[id]}
                <span className="sr-only">: {word}.</span>
              </span>
              <span className={state === "failing" ? undefined : "text-muted"}>{detail}</span>
            </div>
          </li>
        );
      })}
    </ol>
  );
}

/** The status's age, and the button for a page whose action has the intent `refresh`. */
export function StatusAge({ checkedAt, isRefreshing }: Freshness): ReactElement {
  return (
    <>
      <span className="text-muted text-sm" role="status">
        {isRefreshing && "Asking GitHub… "}
        {checkedAt && (
          <>
            Checked <Time value={checkedAt} format="age" />
          </>
        )}
      </span>
      <ActionButton intent="refresh" size="small" icon="refresh">
        Refresh
      </ActionButton>
      {isRefreshing && <AutoRefresh />}
    </>
  );
}

export function StatusProblem({ problem }: Pick<Freshness, "problem">): ReactElement | null {
  if (!problem) return null;
  return (
    <Notice tone="warning" title="The last check could not be finished">
      <p>{problem}</p>
    </Notice>
  );
}
