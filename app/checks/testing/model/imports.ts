import { liveAgreement } from "./agreements";
import { keepFile } from "./files";
import { importFromAnotherTool, importFromExport } from "./import-companies";
import { importPeople } from "./import-people";
import { labelled } from "./world";

export function importFile(world, { agreement: label, file }) {
  const agreement = liveAgreement(world, label);
  const { format, rows } = labelled(world.files, file);
  const ofKind = (kind) => rows.filter((row) => row.kind === kind);
  if (format === "export") {
    importPeople(world, agreement, ofKind("individual"), format);
    importFromExport(world, agreement, ofKind("corporate"));
  } else if (format === "sheet") importPeople(world, agreement, rows, format);
  else importFromAnotherTool(world, agreement, rows);
}

export function importNewFile(world, step) {
  importFile(world, { ...step, file: keepFile(world, step).label });
}
