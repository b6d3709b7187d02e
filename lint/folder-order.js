import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * From the top. A folder imports only from the rows below its own, so folders in one row do not
 * know each other. `app` is the files directly in it. docs/architecture.md says what each holds.
 */
export const folderOrder = [
  ["bench"],
  ["server"],
  ["app", "jobs", "sandbox"],
  ["app/routes"],
  ["app/api"],
  ["app/overview"],
  ["app/organizations", "app/instance", "app/signing", "app/sign-in", "app/privacy"],
  ["app/records"],
  ["app/imports"],
  ["app/checks"],
  ["app/lifecycle"],
  ["app/companies"],
  ["app/signatures"],
  ["app/audit-viewer"],
  ["app/agreements"],
  ["app/access"],
  ["app/installations"],
  ["app/audit"],
  ["app/github", "app/ui"],
  ["app/platform"],
  ["db"],
];

const root = fileURLToPath(new URL("..", import.meta.url));

function folderOf(path) {
  const [first, second, third] = relative(root, path).split(/[/\\]/);
  return first === "app" && (third || rowOf(`app/${second}`) >= 0) ? `app/${second}` : first;
}

function rowOf(folder) {
  return folderOrder.findIndex((row) => row.includes(folder));
}

/** Null for a package. */
function locate(source, importer) {
  if (source.startsWith("~/")) return resolve(root, "app", source.slice("~/".length));
  if (source.startsWith("~db/")) return resolve(root, "db", source.slice("~db/".length));
  return source.startsWith(".") ? resolve(dirname(importer), source) : null;
}

function objection(source, importer) {
  const from = folderOf(importer);
  if (source.startsWith("@octokit/") && /^(app|jobs)/.test(from) && from !== "app/github") {
    return "Only app/github speaks to GitHub.";
  }
  const path = locate(source, importer);
  const to = path && folderOf(path);
  if (!to || to === from || to === "package.json") return null;
  if (from === "sandbox")
    return "The sandbox stands for GitHub, so it shares no code with the app.";
  const unplaced = [from, to].find((folder) => rowOf(folder) < 0);
  if (unplaced) return `${unplaced} has no place in the order of the folders.`;
  return rowOf(to) > rowOf(from)
    ? null
    : `${from} may import only from below it, and ${to} is not.`;
}

/** An ESLint rule. It sees types, re-exports and dynamic imports too. */
export const importsPointDown = {
  meta: { type: "problem", schema: [] },
  create(context) {
    function check(node) {
      const source = node.source?.value;
      const reason = typeof source === "string" && objection(source, context.filename);
      if (reason) context.report({ node, message: `${reason} See lint/folder-order.js.` });
    }
    return {
      "ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration":
        check,
    };
  },
};
