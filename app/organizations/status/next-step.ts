import type { Role } from "~/access/roles";
import { wizardPath } from "../paths";
import type { Layer } from "./layers";

/** What someone can do about a status, or why they cannot. */
export type NextStep = { label: string; to: string } | { reason: string };

export function nextStep(
  login: string,
  { role, isInstalled }: { role: Role | null; isInstalled: boolean },
  firstFailing: Layer | null,
  repositoryId?: number,
): NextStep | null {
  if (!firstFailing?.fix) return null;
  const { id, fix } = firstFailing;
  // Without the App, GitHub's owners count as members; yet they are the ones who can restore it.
  if (role === "member" && isInstalled) {
    return { reason: `${fix.action}: ask an admin or an owner to do this.` };
  }
  if (role === null && id !== "agreement" && id !== "required") {
    return { reason: `${fix.action}: ask an owner of ${login} to do this.` };
  }
  const wizard = id === "agreement" ? "onboard" : "repair";
  return { label: fix.action, to: wizardPath(login, wizard, repositoryId) };
}
