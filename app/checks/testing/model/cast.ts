/** Who and what a story is about. A person's name is fixed; their login and addresses are not. */

export const PEOPLE = ["ann", "bob", "cat", "dan", "eve"];
export const BOT = "builder[bot]";
export const AI_TOOL = "assistant@tool.example";

/** The committer of an edit in the browser on Enterprise Server. It is nobody, and unsigned. */
export const SERVER = "git@server.example";

/** The addresses that can change hands, each with its first holder. */
export const ADDRESSES = {
  "ann@globex.example": "ann",
  "bob@globex.example": "bob",
  "cat@cs.uni.example": "cat",
  "dan@uni.example": "dan",
  "desk@cs.uni.example": null,
};

/** Everyone also has an address that they never lose. */
export const homeAddress = (person) => `${person}@${person}.example`;

/** Signatories without a GitHub account, who go by their address. */
export const COUNSEL = ["counsel@globex.example", "counsel@uni.example", "counsel@firm.example"];

export const DOMAINS = ["globex.example", "uni.example", "*.uni.example", "cs.uni.example"];
export const COMPANY_NAMES = ["Globex", "University"];

/** Groups on GitHub, with their first members. The App is installed on `guild` but not on `club`. */
export const GROUPS = { staff: [], acme: [], guild: ["bob", "eve"], club: ["cat"] };

/** Repositories, with their first owners. */
export const OWNERS = { widget: "acme", gadget: "acme", tool: "beta" };

/** Public and without pull requests, so that the group and `~all` are never hidden from signers. */
export const ALWAYS_IN_GROUP = "sdk";
export const ALWAYS_IN_ALL = "website";

/** Time is counted in steps. These dates lie before the first. */
export const DATES = { longAgo: -3, lastYear: -2, thisMorning: -1 };
