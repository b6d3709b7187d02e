import * as v from "valibot";
import { mailAboutPrivateProject } from "~/companies/sight/mail.server";
import { defineTask } from "../task";

const payload = v.object({ agreementId: v.number(), userId: v.number(), sealed: v.string() });

export default defineTask({ payload, run: mailAboutPrivateProject });

declare module "~/platform/jobs.server" {
  interface JobPayloads {
    "mail-about-private-project": v.InferInput<typeof payload>;
  }
}
