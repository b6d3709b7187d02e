import * as v from "valibot";
import { pruneLinks } from "~/access/email-links/links.server";
import { pruneSessions } from "~/access/sessions.server";
import { pruneChecks } from "~/checks/prune.server";
import { redactDeliveries } from "~/checks/webhooks/redact.server";
import { advanceImport } from "~/imports/advance.server";
import { pruneImports } from "~/imports/store.server";
import { exclusively } from "~/platform/locks.server";
import { decrypt, ERASED_IDENTIFIERS } from "~/platform/secrets.server";
import { mentionPattern, withoutMentions } from "~/privacy/erase.server";
import { defineTask } from "../task";

export const recordTasks = {
  "advance-import": defineTask({
    payload: v.object({ importId: v.number() }),
    run: (services, { importId }, { attempt }) => advanceImport(services, importId, attempt),
  }),

  /** The names are gone from the records by now, so they travel with the job, encrypted. */
  "erase-from-deliveries": defineTask({
    payload: v.object({ accountId: v.number(), sealed: v.string() }),
    run(services, { accountId, sealed }): Promise<void> {
      const identifiers: unknown = JSON.parse(decrypt(services.config, ERASED_IDENTIFIERS, sealed));
      const pattern = mentionPattern(v.parse(v.array(v.string()), identifiers));
      // Two erasures at once could each write back what the other had removed.
      return exclusively(services, `erase-from-deliveries:${accountId}`, () =>
        redactDeliveries(services, accountId, (json) => withoutMentions(json, pattern)),
      );
    },
  }),

  prune: defineTask({
    payload: v.object({}),
    schedule: "17 * * * *",
    async run(services): Promise<void> {
      await pruneSessions(services);
      await pruneChecks(services);
    },
  }),

  "prune-imports": defineTask({ payload: v.object({}), schedule: "41 * * * *", run: pruneImports }),

  "prune-sign-in-links": defineTask({
    payload: v.object({}),
    schedule: "43 3 * * *",
    run: (services) => pruneLinks(services),
  }),
};
