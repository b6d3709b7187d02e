import { readPdf } from "~/platform/pdf/testing/read-pdf";
import { apiRows } from "../access/api";
import { pageRows } from "../access/pages";
import { INSIDER } from "./story";

/** The instance's own pages, and those that would sign the crawler out or need a mailed token. */
const UNRELATED = /^(\/api)?\/(admin|setup|auth|invitations|docs|openapi|\*)/;
const AT_ONCE = 4;

/** Every page and API read that the table of rights knows, so a new one is crawled too. */
const reads = [...pageRows, ...apiRows].filter(
  ({ method, path }) => method === "GET" && !UNRELATED.test(path),
);

const distinct = (items) => [...new Set(items)];
const namesIn = (path) => distinct(path.match(/(?<=\{)\w+(?=\})/g) ?? []);

/** Each way to fill a path. Ids count from 1 in a new instance, so outsiders can guess them. */
function expand({ path, allowed }, story, who) {
  const projects = Object.values(story.projects);
  // Where any reader gets in, old addresses matter; elsewhere the first and the last will do.
  const addresses = projects.flatMap(({ id, addresses: all }) =>
    typeof allowed === "function"
      ? [all[0], all.at(-1), { owner: all[0].owner, repo: `~${id}` }]
      : [who === "rival" ? all[0] : all.at(-1)],
  );
  if (typeof allowed === "function") addresses.push(...story.groups);
  const lists = Object.values(story.lists).flat();
  const choices = {
    repo: addresses.map((address) => ({ ...address, repository: address.repo })),
    owner: path.includes("{repo}") ? [{}] : ["acme", "globex"].map((owner) => ({ owner })),
    company: distinct([1, 2, ...lists.map(({ companyId }) => companyId)]).map((company) => ({
      company,
    })),
    agreement: projects.map(({ id }) => ({ agreement: id })),
    signature: (path.includes("{repo}") ? [1] : [1, ...story.signatureIds]).map((signature) => ({
      signature,
    })),
    signatoryRequest: [1, 2].map((signatoryRequest) => ({ signatoryRequest })),
    holding: [1, 2].map((holding) => ({ holding })),
  };
  let fillings = [{}];
  for (const name of namesIn(path)) {
    const values = choices[name] ?? [{}];
    fillings = fillings.flatMap((filling) => values.map((value) => ({ ...filling, ...value })));
  }
  return fillings.map((filling) => path.replace(/\{(\w+)\}/g, (_, name) => filling[name] ?? 1));
}

/** Someone without a GitHub account owns nothing, so they go only where a company takes them. */
function pathsFor(story, who) {
  const rows = who.includes("@")
    ? reads.filter(({ path }) => /compan|signatory/.test(path) && !path.includes("/admin"))
    : reads.filter(({ allowed }) => who !== "anonymous" || typeof allowed === "function");
  const fromChecks = story.pulls.map(({ project: { addresses }, number }) => {
    return `/agreements/${addresses[0].owner}/${addresses[0].repo}?pull=${number}`;
  });
  return distinct([...rows.flatMap((row) => expand(row, story, who)), ...fromChecks]);
}

async function read(visitor, path) {
  const response = await visitor.fetch(path);
  const bytes = Buffer.from(await response.arrayBuffer());
  const isPdf = response.headers.get("content-type") === "application/pdf";
  const body = isPdf ? JSON.stringify(await readPdf(bytes)) : bytes.toString();
  // A receipt is a JWS, alone or inside a download.
  const claims = (body.match(/eyJ[\w-]+/g) ?? []).map((part) => Buffer.from(part, "base64url"));
  return { status: response.status, reply: [[...response.headers], body, ...claims].join("\n") };
}

/** What each outsider is shown of the instance as it stands. */
async function crawl(story) {
  const visitors = { ...story.outsiders, anonymous: await story.app.anonymous() };
  const visits = Object.keys(visitors).flatMap((who) =>
    pathsFor(story, who)
      // Typesetting is slow, and an agreement's PDF is guarded as its versions are.
      .filter((path) => !path.includes("agreement.pdf"))
      .map((path) => ({ who, path })),
  );
  const replies = [];
  const work = async () => {
    for (let visit; (visit = visits.pop());) {
      const { who, path } = visit;
      const answer = await read(visitors[who], path);
      replies.push({ who, request: `GET ${path}`, ...answer });
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return replies;
}

async function readMail({ app }) {
  return (await app.github.mail())
    .filter(({ to }) => /stranger@|rival@|@outside\./.test(String(to)))
    .map((mail) => ({ who: mail.to, request: "their mail", reply: JSON.stringify(mail) }));
}

/** What the site has written on the pull requests of public repositories. */
async function readChecks({ app: { github }, pulls }) {
  const shown = pulls.filter(({ project }) => !project.isPrivate);
  return Promise.all(
    shown.map(async ({ project: { owner, repo }, number }) => {
      const name = `${owner}/${repo}`;
      const runs = await github.checks(name, (await github.pull(name, number)).headSha);
      const comments = await github.comments(name, number);
      const texts = [
        ...runs.flatMap(({ detailsUrl, output }) => [detailsUrl, ...Object.values(output)]),
        ...comments.map(({ body }) => body),
      ];
      return { who: "anyone", request: `the check on ${name}#${number}`, reply: texts.join("\n") };
    }),
  );
}

/**
 * The insider's login is no secret: GitHub shows it for a co-author. That a list matches them is
 * one, since it tells whose address it is, or who belongs to acme.
 */
async function findUnmasked(story, replies, checks) {
  const listed = replies.filter(
    ({ request, reply }) => request.includes("/contributors") && reply.includes(INSIDER.login),
  );
  const { owner, repo } = story.projects.gizmo;
  const search = `/api/agreements/${owner}/${repo}/companies?q=${INSIDER.login}`;
  const { data = [] } = await story.rival.api("GET", search);
  const found = data.length > 0 ? [{ who: "rival", request: `GET ${search}` }] : [];
  // A check has to pass someone whom a list covers, once a maintainer has vouched for it.
  const sayingListed = new RegExp(`${INSIDER.login}.*by a company`);
  const told = story.hasVouched ? [] : checks.filter(({ reply }) => sayingListed.test(reply));
  return [...listed, ...found, ...told].map(
    ({ who, request }) => `${who} unmasked the insider: ${request}`,
  );
}

/** Every leak of a story, in words, and how many requests were answered with something. */
export async function findLeaks(story) {
  const crawled = await crawl(story);
  const checks = await readChecks(story);
  const replies = [...story.replies, ...crawled, ...checks, ...(await readMail(story))];
  const shown = replies.flatMap(({ who, request, reply }) =>
    story.secrets.foundIn(reply, request).map((marker) => `${who} saw ${marker}: ${request}`),
  );
  const broken = crawled
    .filter(({ status }) => status >= 500)
    .map(({ who, request, status }) => `${who} got ${status}: ${request}`);
  return {
    leaks: [...(await findUnmasked(story, crawled, checks)), ...shown, ...broken],
    answered: crawled.filter(({ status }) => status === 200).length,
  };
}
