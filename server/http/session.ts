import type { Request, RequestHandler, Response } from "express";
import { authenticateSession } from "~/access/sessions.server";
import { isApiRequest, requestContext, step } from "./context";

/** Such a request is never given the session, which is why it needs no proof of origin. */
export function carriesApiKey(req: Request): boolean {
  return isApiRequest(req) && /^Bearer(\s|$)/i.test(req.headers.authorization ?? "");
}

export async function loadSession(req: Request, res: Response): Promise<void> {
  const { cookie } = req.headers;
  if (!cookie || carriesApiKey(req)) return;
  const context = requestContext(req, res);
  const session = await authenticateSession(context, cookie);
  context.actor = session?.actor ?? null;
  if (session?.renewedCookie) res.append("Set-Cookie", session.renewedCookie);
}

export const readSession: RequestHandler = step(loadSession);
