/** What maintainers do to an agreement as a whole. */
import * as agreements from "../model/agreements";
import { anyAgreement, anyPerson } from "./choices";

const inAgreement = (world, dice, rest) => ({
  agreement: anyAgreement(world, dice).label,
  ...rest,
});

const publish = (kind, isMaterial) => ({
  choose: inAgreement,
  predict: (world, step) => agreements.publish(world, { ...step, kind, isMaterial }),
  play: (site, { at, agreement }) =>
    site.admin("PUT", site.path(agreement), {
      kind,
      text: `Terms of ${at}`,
      changelog: "Reworded",
      requireResign: isMaterial,
    }),
});

const toggleSetting = (...settings) => ({
  choose: (world, dice) => inAgreement(world, dice, { setting: dice.pick(settings) }),
  predict: agreements.toggleSetting,
  play: (site, { agreement, setting }) =>
    site.admin("PATCH", `${site.path(agreement)}/settings`, {
      [setting]: !site.agreement(agreement).settings[setting],
    }),
});

export const agreementSteps = {
  editText: publish("individual", false),
  changeText: publish("individual", true),
  editCorporateText: publish("corporate", false),
  changeCorporateText: publish("corporate", true),
  toggleMachines: toggleSetting("exemptBots", "allowAiAuthors"),
  toggleApproval: toggleSetting("companiesNeedApproval"),
  toggleAcknowledgement: toggleSetting("employeesAcknowledge"),
  toggleSigningToo: toggleSetting("employeesSignIndividually"),

  toggleExclusion: {
    choose(world, dice) {
      const { label, exclusions } = anyAgreement(world, dice);
      const [user, pattern] = [`user ${anyPerson(dice)}`, `pattern ${anyPerson(dice)}-`];
      const kinds = [user, pattern, "team staff", "members acme", ...exclusions];
      return { agreement: label, exclusion: dice.pick(kinds) };
    },
    predict: agreements.toggleExclusion,
    async play(site, { agreement, exclusion }) {
      const [path, label] = [`${site.path(agreement)}/exclusions`, `${agreement} ${exclusion}`];
      if (site.agreement(agreement).exclusions.has(exclusion)) {
        return site.admin("DELETE", `${path}/${site.id(label)}`);
      }
      const [type, name] = exclusion.split(" ");
      const value = type === "pattern" ? `${name}*` : site.login(name);
      site.ids.set(label, (await site.admin("POST", path, { type, value })).id);
    },
  },
};
