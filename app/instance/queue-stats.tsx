import type { ReactElement } from "react";
import { formatNumber, plural } from "~/ui/format";
import { Card } from "~/ui/section";
import { Stat, Stats } from "~/ui/stat";
import { Time } from "~/ui/time";
import type { QueueStatus } from "./queue.server";

export function QueueStats({ queue }: { queue: QueueStatus }): ReactElement {
  const { waiting, oldestDueAt, running, scheduled, retrying, exhausted, workers } = queue;
  return (
    <Card>
      <Stats>
        <Stat
          label="Waiting"
          value={waiting}
          hint={
            oldestDueAt && (
              <>
                Oldest due <Time value={oldestDueAt} format="age" />
              </>
            )
          }
        />
        <Stat
          label="Running"
          value={running}
          hint={workers > 0 ? `On ${plural(workers, "worker")}` : "No worker is running"}
        />
        <Stat label="Due later" value={scheduled} />
        <Stat
          label="Failed"
          value={retrying + exhausted}
          hint={exhausted > 0 ? `${formatNumber(exhausted)} for good` : null}
        />
      </Stats>
    </Card>
  );
}
