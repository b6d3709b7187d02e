import type { Context } from "./context";

/** A context, or any scope with a database. Only a request that reads has a `memo`. */
export type Reader = Pick<Context, "db" | "memo">;

/** Lets the loaders of one page share an answer. `key` must name all that it depends on. */
export function oncePerRequest<T>(scope: Reader, key: string, find: () => Promise<T>): Promise<T> {
  const { db, memo } = scope;
  // A transaction must see its own writes.
  if (!memo || db.isTransaction) return find();
  if (!memo.has(key)) memo.set(key, find());
  return memo.get(key) as Promise<T>;
}
