import * as v from "valibot";
import { sendToOwners } from "~/organizations/members/mail-owners.server";
import { defineTask } from "../task";

const payload = v.object({
  accountId: v.number(),
  letter: v.object({
    subject: v.string(),
    paragraphs: v.array(v.string()),
    link: v.object({ label: v.string(), path: v.string() }),
  }),
});

export default defineTask({
  payload,
  run: (services, { accountId, letter }) => sendToOwners(services, accountId, letter),
});

declare module "~/platform/jobs.server" {
  interface JobPayloads {
    "mail-owners": v.InferInput<typeof payload>;
  }
}
