import * as v from "valibot";
import { mailApprovalRequest } from "~/companies/approval-mail.server";
import { defineTask } from "../task";

const payload = v.object({
  companyId: v.number(),
  agreementId: v.number(),
  signatureId: v.optional(v.number()),
  userId: v.optional(v.number()),
});

export default defineTask({ payload, run: mailApprovalRequest });

declare module "~/platform/jobs.server" {
  interface JobPayloads {
    "mail-approval-request": v.InferInput<typeof payload>;
  }
}
