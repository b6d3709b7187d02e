import { isIP } from "node:net";
import * as v from "valibot";
import { DAY_MS, readDate } from "./dates";
import { MAX_LINE_LENGTH, MAX_TEXT_LENGTH, quoted, RowProblem } from "./errors";
import { readKind, readSource, readYesNo } from "./header-names";
import { readCompany, readHolderId, readSigner, type Blemish } from "./read-signer";
import { checkText, type RowCells } from "./row-cells";
import type { DateOrder, FileAnswer, FileSignature, SignatureRow } from "./types";

export interface DateRules {
  orders: DateOrder[];
  now: Date;
}

const EARLIEST_YEAR = 1990;
const COMPANY_TARGETS = [
  "companyName",
  "companyTitle",
  "companyDomains",
  "companyEmails",
  "companyLogins",
  "companyOrganizations",
] as const;

const AnswerList = v.array(
  v.object({
    key: v.optional(v.string()),
    label: v.string(),
    value: v.union([v.string(), v.boolean()]),
  }),
);

/** Reads the row that `cells` is on, or throws a RowProblem. */
export function readRow(
  row: number,
  cells: RowCells,
  rules: DateRules,
  blemishes: Blemish[],
): SignatureRow {
  const period = readPeriod(cells, rules);
  refuseIfNotInForce(cells, period.revokedAt);
  const answers = [...cells.answers("answer"), ...readAnswerList(cells.text("answers"))];
  const signer = readSigner(cells, answers, blemishes);
  const isAnonymous = !signer.login && !signer.accountId && !signer.email;
  const kind = readRowKind(cells, isAnonymous);
  if (kind === "individual" && isAnonymous) {
    throw new RowProblem("The row has no GitHub login, account id or e-mail address. Add one.");
  }
  const hasCompany = kind === "corporate" || (cells.isExact && cells.text("companyName"));
  if (!hasCompany) answers.push(...COMPANY_TARGETS.flatMap((target) => cells.answers(target)));
  const holderId = cells.token("holderId");
  const [agreementName, authority] = [cells.text("agreementName"), cells.text("authority")];
  const ip = cells.token("ip");
  if (ip && !isIP(ip)) answers.push(...cells.answers("ip"));
  // Spelt out, because spreading the parts in makes V8 take several times the memory for a row.
  return {
    row,
    kind,
    accountId: signer.accountId,
    login: signer.login,
    email: signer.email,
    name: signer.name,
    signedAt: period.signedAt,
    revokedAt: period.revokedAt,
    revokeReason: cells.text("revokeReason"),
    version: cells.text("version"),
    textHash: cells.text("textHash"),
    ip: ip && isIP(ip) ? ip : null,
    source: readSource(cells.text("source")),
    answers,
    ...(readYesNo(cells.token("outdated") ?? "") && { outdated: true }),
    ...(holderId && { holderId: readHolderId(holderId) }),
    ...(agreementName && { agreementName }),
    ...(authority && { authority }),
    ...(hasCompany && { company: readCompany(cells) }),
  };
}

function readRowKind(cells: RowCells, isAnonymous: boolean): FileSignature["kind"] {
  const text = cells.token("kind");
  if (!text) {
    const isCompanyAlone = isAnonymous && cells.mappedTo("kind").length === 0;
    return isCompanyAlone && cells.text("companyName") ? "corporate" : "individual";
  }
  const kind = readKind(text);
  if (kind) return kind;
  throw new RowProblem(
    `${quoted(text)} is no kind of signature. Write "individual" or "corporate".`,
  );
}

function refuseIfNotInForce(cells: RowCells, revokedAt: Date | null): void {
  for (const column of cells.mappedTo("inForce")) {
    const text = cells.textAt(column);
    if (readYesNo(text) || (revokedAt && /^(?:revoked|expired|inactive)/i.test(text))) continue;
    const meaning = /approved/i.test(column.header)
      ? "the signature was not approved, or was invalidated"
      : /signed/i.test(column.header)
        ? "the agreement was never signed"
        : "the signature is not in force";
    throw new RowProblem(
      `${quoted(column.header)} is ${text ? quoted(text) : "blank"}: ${meaning}.`,
    );
  }
}

function readPeriod(
  cells: RowCells,
  rules: DateRules,
): Pick<FileSignature, "signedAt" | "revokedAt"> {
  const signed = cells.token("signedAt");
  const signedAt = signed ? readMoment(signed, "signing", rules) : null;
  const revoked = cells.token("revokedAt");
  if (!revoked || /^(?:no|n|false|0|never|none|null)$/i.test(revoked)) {
    return { signedAt, revokedAt: null };
  }
  if (readYesNo(revoked)) {
    throw new RowProblem(
      `The signature is marked as revoked (${quoted(revoked)}) without a date. Write the date there.`,
    );
  }
  const revokedAt = readMoment(revoked, "revocation", rules);
  if (!signedAt || revokedAt >= signedAt) return { signedAt, revokedAt };
  // A revocation dated without a time falls at midnight, before a signature of the same day.
  if (signedAt.getTime() - revokedAt.getTime() < DAY_MS) return { signedAt, revokedAt: signedAt };
  throw new RowProblem(
    `The revocation date ${quoted(revoked)} is before the signing date ${quoted(signed ?? "")}.`,
  );
}

function readMoment(text: string, what: string, { orders, now }: DateRules): Date {
  const reading = readDate(text, now);
  const date =
    reading instanceof Date ? reading : orders.map((order) => reading?.[order]).find(Boolean);
  const refuse = (fault: string): RowProblem =>
    new RowProblem(`The ${what} date ${quoted(text)} ${fault}.`);
  if (!date) {
    const order = reading ? ` when read ${orders.join(" or ")}` : "";
    throw refuse(`is not a valid date${order}. Write it as YYYY-MM-DD`);
  }
  // Today's date in the easternmost zone is up to 14 hours ahead of UTC.
  if (date.getTime() > now.getTime() + (14 / 24) * DAY_MS) throw refuse("is in the future");
  if (date.getUTCFullYear() < EARLIEST_YEAR) throw refuse(`is before ${EARLIEST_YEAR}`);
  return date;
}

function readAnswerList(text: string | null): FileAnswer[] {
  if (!text) return [];
  let answers: FileAnswer[];
  try {
    answers = v.parse(AnswerList, JSON.parse(text), { abortEarly: true });
  } catch {
    throw new RowProblem(`The answers ${quoted(text)} are not a JSON list of labels and values.`);
  }
  for (const { key = "", label, value } of answers) {
    checkText(key, "An answer's key", MAX_LINE_LENGTH);
    checkText(label, "An answer's label", MAX_LINE_LENGTH);
    checkText(String(value), label, MAX_TEXT_LENGTH);
  }
  return answers;
}
