import { listMembers } from "../members/list.server";

export const MEMBERS = "/orgs/acme/members";

/** Invites through the page, and returns the link from the mail or from the screen. */
export async function inviteLink(app, inviter, email, role) {
  const page = await inviter.submit(MEMBERS, { intent: "invite", email, role });
  await app.drain();
  const mail = (await app.github.mail()).findLast(({ to }) => String(to).includes(email));
  const link = /\/invitations\/[\w-]{43}/.exec(mail?.text ?? page.html)?.[0];
  if (!link) throw new Error(`No invitation was made: ${page.text}`);
  return link;
}

/** Someone with a role in acme: a GitHub login, or an address for a person without GitHub. */
export async function join(app, who, role, inviter = app.maintainer) {
  const byMail = who.includes("@");
  const visitor = await (byMail ? app.anonymous() : app.signIn(who));
  await visitor.submit(await inviteLink(app, inviter, byMail ? who : `${who}@mail.example`, role));
  await visitor.loadContext();
  const { members } = await listMembers(visitor.context, "acme");
  return Object.assign(visitor, { memberId: members.find(({ isYou }) => isYou).id });
}
