export const FILE_FORMATS = {
  "countersign-csv": "Countersign CSV export",
  "countersign-json": "Countersign JSON export",
  "cla-assistant-csv": "cla-assistant CSV export",
  "cla-assistant-json": "cla-assistant JSON export",
  "cla-assistant-mongo": "cla-assistant database dump",
  "cla-assistant-lite": "CLA Assistant Lite signatures",
  "clahub-legacy": "CLAHub (legacy) CSV export",
  "clahub-v2": "CLAHub CSV export",
  "easycla-individual": "EasyCLA individual signatures",
  "easycla-corporate": "EasyCLA corporate signatures",
  "easycla-employees": "EasyCLA employee acknowledgements",
  clabot: "cla-bot contributor list",
  headerless: "List without a header row",
  spreadsheet: "Spreadsheet",
  json: "JSON list",
} as const;

export type FileFormat = keyof typeof FILE_FORMATS;

/** What the file said of an imported signature. */
export type Origin = {
  format: FileFormat;
  source: string | null;
  version: string | null;
  textHash: string | null;
  agreementName?: string;
  authority?: string | null;
  /** It gave the account that had proved the address. */
  namesHolder?: true;
};
