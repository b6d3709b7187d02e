import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { agreementPath, signedVersionLabel, type TextKind } from "~/agreements/agreement";
import { getKnownAgreements } from "~/companies/sight/sight.server";
import type { Context } from "~/platform/context";

export type SignedAgreement = {
  signatureId: number;
  title: string;
  /** Null once it is deleted, or hidden from the signer. */
  path: string | null;
  kind: TextKind;
  company: string | null;
  version: string;
  signedAt: Date;
  state: "current" | "outdated" | "revoked" | "deleted";
};

type Row = Pick<SignedAgreement, "signatureId" | "kind" | "company" | "signedAt" | "state"> & {
  agreementId: number;
  major: number;
  minor: number;
  isTextKept: boolean;
};

/** The caller's best signature on each agreement, and for each company; the latest first. */
export async function listSignedAgreements(context: Context): Promise<SignedAgreement[]> {
  const { userId, accountId } = requireActor(context);
  const { rows } = await sql<Row>`
    select distinct on (s.agreement_id, s.company_id)
      s.id as signature_id, s.agreement_id, s.kind, companies.name as company, s.signed_at,
      signed.major, signed.minor, s.major >= signed.major as is_text_kept,
      case
        when s.revoked_at is not null then 'revoked'
        when exists (select from agreement_versions
          where agreement_id = s.agreement_id and kind = s.kind and major > s.major) then 'outdated'
        else 'current'
      end as state
    from signatures s
    join agreement_versions signed on signed.id = s.version_id
    left join companies on companies.id = s.company_id
    where s.account_id = ${accountId} or s.user_id = ${userId}
    order by s.agreement_id, s.company_id, s.major desc, s.revoked_at is null desc, s.id desc
  `.execute(context.db);
  const byId = await getKnownAgreements(context, rows);
  return rows
    .flatMap(({ agreementId, major, minor, isTextKept, ...signature }): SignedAgreement[] => {
      const agreement = byId.get(agreementId);
      if (!agreement) return [];
      const state = agreement.deletedAt ? "deleted" : signature.state;
      const version = signedVersionLabel({ major, minor }, isTextKept);
      const path = agreement.deletedAt || agreement.isHidden ? null : agreementPath(agreement);
      return [{ ...signature, title: agreement.title, path, version, state }];
    })
    .sort((a, b) => b.signedAt.getTime() - a.signedAt.getTime());
}
