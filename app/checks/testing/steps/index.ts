import { agreementSteps } from "./agreements";
import { companySteps } from "./companies";
import { accountSteps, noiseSteps, pullSteps } from "./github";
import { importSteps } from "./imports";
import { listSteps } from "./lists";
import { scopeSteps } from "./scopes";
import { signatureSteps } from "./signatures";

/**
 * Every kind of step. `choose(world, dice)` picks its arguments, `predict(world, step)` changes
 * the model or throws, and `play(site, step, worldAfter)` does the same to the product.
 */
export const kinds = {
  ...pullSteps,
  ...accountSteps,
  ...agreementSteps,
  ...scopeSteps,
  ...signatureSteps,
  ...companySteps,
  ...listSteps,
  ...importSteps,
  ...noiseSteps,
};

const words = (text) => text.trim().split(/\s+/);

/** A story keeps mostly to one theme, so that its steps bear on each other. Repeats are weights. */
export const themes = {
  pulls:
    words(`open open openAndMerge openWithSameHead push closeOrReopen changeBase changeBase override override
    sign sign revoke toggleExclusion toggleExclusion toggleMembership toggleMembership swapLogins
    toggleMachines deleteOrRestore transfer toggleListed toggleListed moveRepository togglePrivate`),
  people: words(`open signIn signIn moveAddress moveAddress sign paperByLogin paperByAddress revoke
    undoRevocation withdraw erase editText changeText importPeople importUndated importAddress
    importAgain importAgain swapLogins export importExport`),
  lists: words(`open signIn moveAddress foundCompany listUser listAddress listDomain listDomain
    listOrganization shutOut removeEntry approveDomain refuseDomain confirmCompany askToBeListed
    approveCompany toggleMembership letAYearPass toggleAcknowledgement toggleSigningToo`),
  signatories: words(`open foundCompany foundCompanyByMail signAsSignatory signAsOtherManager
    signAsAppointed askToSign askAsAppointed inviteManager removeManager appointManager listDomain
    changeCorporateText editCorporateText approveCompany revokeCompany undoCompanyRevocation
    toggleApproval paperForCompany erase`),
  companyImports: words(`open foundCompany importEasyCla importEasyCla importClaHub importAgain
    importAgain export importExport importExport revokeCompany undoCompanyRevocation listUser
    changeCorporateText appointManager removeEntry approveDomain refuseDomain shutOut
    toggleApproval paperForCompany`),
  everything: Object.keys(kinds),
};
