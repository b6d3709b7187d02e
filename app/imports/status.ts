import * as v from "valibot";
import type { FileFormat } from "~/signatures/origin";
import { MAX_COLUMNS } from "./files/errors";
import {
  COLUMN_TARGETS,
  DATE_ORDERS,
  ENCODINGS,
  type FileColumn,
  type FileQuestion,
  type RejectedRow,
} from "./files/types";

function keyOf<Choices extends object>(
  name: string,
  choices: Choices,
): v.PicklistSchema<(keyof Choices & string)[], string> {
  const keys = Object.keys(choices) as (keyof Choices & string)[];
  return v.picklist(keys, `Choose ${name} from: ${keys.join(", ")}.`);
}

/** How to read a file, where it does not say so itself. */
export const readingOptionsSchema = v.object({
  dateOrder: v.optional(keyOf("the order of dates", DATE_ORDERS)),
  encoding: v.optional(keyOf("an encoding", ENCODINGS)),
  hasHeader: v.optional(v.boolean("Say true or false.")),
  /** What each column holds, from the left. Columns past the list's end are recognised as usual. */
  columns: v.optional(
    v.pipe(
      v.array(keyOf("each column's meaning", COLUMN_TARGETS)),
      v.maxLength(MAX_COLUMNS, `Name at most ${MAX_COLUMNS} columns.`),
    ),
  ),
});

export type ReadingOptions = v.InferOutput<typeof readingOptionsSchema>;

export const importOptionsSchema = v.object({
  dryRun: v.optional(v.boolean("Say true or false.")),
  ...readingOptionsSchema.entries,
});

export type ImportOptions = v.InferOutput<typeof importOptionsSchema>;

export const uploadSchema = v.object({ file: v.file("Choose a file.") });

/** What an import wrote or, in a dry run, would write. */
export type ImportResult = {
  imported: number;
  duplicates: number;
  rejected: RejectedRow[];
  /** The first 100 that are imported. */
  signatures: {
    login: string | null;
    email: string | null;
    name: string | null;
    company: string | null;
    signedAt: Date;
    revokedAt: Date | null;
  }[];
  /** What the importer should know, each a full sentence. */
  notices: string[];
};

/** How a file was read. A `question` or a `fault` must be settled before it has rows. */
export type Reading = {
  format: FileFormat | null;
  columns: FileColumn[];
  question?: FileQuestion;
  fault?: string;
};

export type ImportStatus = {
  /** Null if it finished at once, and nothing was kept. */
  id: number | null;
  /** A dry run ends as `previewed`. While `resolving` or `importing`, ask again. */
  state: "resolving" | "previewed" | "importing" | "done" | "failed";
  /** How many logins GitHub has been asked about. */
  progress: { resolved: number; total: number };
  /** Why it failed, or why it waits. */
  problem: string | null;
  result: ImportResult | null;
};

export type StoredImport = ImportStatus & {
  id: number;
  fileName: string | null;
  options: ReadingOptions;
  reading: Reading;
  /** Whether the file is still here, to be read in another way. */
  hasFile: boolean;
};

export function isRunning({ state }: Pick<ImportStatus, "state">): boolean {
  return state === "resolving" || state === "importing";
}
