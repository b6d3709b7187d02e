export const historyLabels = {
  "company.created": "Created the company",
  "company.renamed": "Corrected the company's name",
  "company.rules-added": "Added to the list",
  "company.rule-removed": "Removed from the list",
  "company.rule-dropped": "Could not add to the list",
  "company.domain-approved": "Approved a domain",
  "company.domain-proven": "Proved a domain with a verified address",
  "company.domain-refused": "Refused a domain",
  "company.domain-suspended": "Put a domain on hold, because it overlaps a refused one",
  "company.acknowledged": "Confirmed contributing for the company",
  "company.manager-invited": "Invited a manager",
  "company.manager-appointed": "Appointed a manager",
  "company.manager-added": "Added a manager",
  "company.manager-removed": "Removed a manager",
  "company.invitation-ended": "Ended an invitation",
  "company.request-made": "Made a request",
  "company.request-approved": "Approved a request",
  "company.request-refused": "Refused a request",
  "company.signatory-asked": "Asked someone to sign",
  "company.signatory-declined": "Declined to sign",
  "company.signatory-withdrawn": "Withdrew a request to sign",
  "signature.created": "Signed",
  "signature.recorded": "Recorded a signature on paper",
  "signature.imported": "Imported a signature",
  "signature.approved": "Approved the signature",
  "signature.revoked": "Revoked the signature",
  "signature.reinstated": "Reinstated the signature",
  "signature.erased": "Erased the signatory's details",
} as const;

export type CompanyAction = keyof typeof historyLabels;

export type HistoryEntry = {
  id: number;
  at: Date;
  action: string;
  actor: string | null;
  agreementTitle: string | null;
  detail: string;
};
