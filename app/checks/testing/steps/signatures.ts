/** Individual signatures. */
import * as signatures from "../model/signatures";
import { anyAddress, anyAgreement, anyDate, anyPerson, realDate, versionOf } from "./choices";

function byAnyone(world, dice) {
  return { agreement: anyAgreement(world, dice).label, person: anyPerson(dice) };
}

/** `list` names the agreement's individual or corporate signatures. */
export const anySignature = (list) => (world, dice) => {
  const agreement = anyAgreement(world, dice);
  return { agreement: agreement.label, signature: dice.pick(agreement[list]).label };
};

export const onSignature =
  (method, action = "") =>
  (site, { agreement, signature }) =>
    site.admin(method, `${site.path(agreement)}/signatures/${site.id(signature)}${action}`, {});

export function noteSignature(site, label, { id, signedAt }, act = label) {
  site.ids.set(label, id);
  site.signedAt.set(act, signedAt);
}

const fromPaper = (chooseSigner) => ({
  choose: (world, dice) => ({
    agreement: anyAgreement(world, dice).label,
    ...chooseSigner(dice),
    date: anyDate(world, dice),
  }),
  predict: signatures.enterFromPaper,
  async play(site, { at, agreement, person, address, date }) {
    const entered = await site.admin("POST", `${site.path(agreement)}/signatures/manual`, {
      name: "Sample Signer",
      login: person && site.login(person),
      email: address,
      signedAt: realDate(site, date),
      version: versionOf(site, agreement, "individual"),
    });
    noteSignature(site, `signature ${at}`, entered);
  },
});

const ownRecords = (site, agreement) => `/api/account/agreements/${site.id(agreement)}`;

export const signatureSteps = {
  sign: {
    choose: byAnyone,
    predict: signatures.sign,
    async play(site, { at, agreement, person }) {
      const signing = { version: versionOf(site, agreement, "individual"), agree: true };
      const signed = await site.call(person, "POST", `${site.path(agreement)}/signatures`, signing);
      noteSignature(site, `signature ${at}`, signed);
    },
  },
  paperByLogin: fromPaper((dice) => ({
    person: anyPerson(dice),
    address: dice.maybe(0.3, anyAddress(dice)),
  })),
  paperByAddress: fromPaper((dice) => ({ address: anyAddress(dice) })),
  revoke: {
    choose: anySignature("signatures"),
    predict: signatures.revoke,
    play: onSignature("DELETE"),
  },
  undoRevocation: {
    choose: anySignature("signatures"),
    predict: signatures.undoRevocation,
    play: onSignature("POST", "/reinstate"),
  },
  withdraw: {
    choose: byAnyone,
    predict: signatures.withdraw,
    play: (site, { agreement, person }) =>
      site.call(person, "POST", `${ownRecords(site, agreement)}/withdraw`),
  },
  erase: {
    choose: byAnyone,
    predict: signatures.erase,
    async play(site, { agreement, person }) {
      await site.call(person, "POST", `${ownRecords(site, agreement)}/erasure`);
      const path = `${site.path(agreement)}/erasures`;
      const request = (await site.admin("GET", path)).find(({ state }) => state === "open");
      await site.admin("POST", `${path}/${request.id}/grant`);
    },
  },
};
