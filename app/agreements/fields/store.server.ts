import type { HasDb } from "~/platform/context";
import { invalidField } from "~/platform/refusal";
import type { TextKind } from "../agreement";
import { FIELD_LIMIT, type Field, type NewField } from "./schemas";

/** In the form's order, those switched off included. */
export function listFields({ db }: HasDb, agreementId: number, kind: TextKind): Promise<Field[]> {
  return db
    .selectFrom("agreementFields")
    .select(["id", "key", "label", "type", "description", "required", "options", "enabled"])
    .where("agreementId", "=", agreementId)
    .where("kind", "=", kind)
    .orderBy("position")
    .orderBy("id")
    .execute();
}

/** "Full name" gives `fullName`; a label without Latin letters gives `field`. */
function keyFor(label: string, taken: Set<string>): string {
  const words = label
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z][a-z0-9]*/g);
  const base = (words ?? ["field"])
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join("")
    .slice(0, 40);
  let key = base;
  for (let suffix = 2; taken.has(key) || key in Object.prototype; suffix++)
    key = `${base}${suffix}`;
  return key;
}

/** Appends fields, inside a transaction that holds the agreement alone. */
export async function appendFields(
  tx: HasDb,
  agreementId: number,
  kind: TextKind,
  fields: NewField[],
): Promise<void> {
  if (fields.length === 0) return;
  const existing = await listFields(tx, agreementId, kind);
  if (existing.length + fields.length > FIELD_LIMIT) {
    throw invalidField("fields", `Ask at most ${FIELD_LIMIT} questions.`);
  }
  const taken = new Set(existing.map(({ key }) => key));
  const rows = fields.map((field, index) => {
    const key = field.key ?? keyFor(field.label, taken);
    if (taken.has(key) || key in Object.prototype) {
      throw invalidField("fields", `The key “${key}” is taken. Give each field its own.`);
    }
    taken.add(key);
    const options = field.type === "choice" ? [...new Set(field.options)] : [];
    return { ...field, agreementId, kind, key, options, position: existing.length + index };
  });
  await tx.db.insertInto("agreementFields").values(rows).execute();
}
