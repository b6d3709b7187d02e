import { Refusal } from "../refusal";
import type { Shape } from "../shapes/links";
import { repositoryUrls } from "../shapes/repositories";
import type { Repository } from "../state/model";
import { blobSha } from "../state/trees";
import type { World } from "../world";
import { type ApiCall, type Reply, repositoryFor } from "./endpoint";

function entryShape(world: World, repository: Repository, path: string): Shape {
  const { api, html } = repositoryUrls(world, repository);
  const content = repository.files.get(path);
  const size = Buffer.byteLength(content ?? "");
  const sha = blobSha(content ?? "");
  const _links = {
    self: `${api}/contents/${encodeURI(path)}`,
    git: `${api}/git/blobs/${sha}`,
    html: `${html}/blob/${repository.defaultBranch}/${encodeURI(path)}`,
  };
  return {
    type: content === undefined ? "dir" : "file",
    name: path.split("/").at(-1),
    path,
    size,
    sha,
    url: _links.self,
    git_url: _links.git,
    html_url: _links.html,
    download_url: null,
    _links,
  };
}

/** A file or a folder's entries. Paths are case-sensitive, as in git. */
export function readContents(call: ApiCall): Reply {
  const repository = repositoryFor(call, "contents", "read");
  const path = call.param("path").replace(/\/$/, "");
  const text = repository.files.get(path);
  if (text !== undefined) {
    if (call.request.get("accept")?.includes(".raw")) {
      return {
        raw: text,
        headers: { "content-type": "application/vnd.github.raw; charset=utf-8" },
      };
    }
    const content = Buffer.from(text)
      .toString("base64")
      .replace(/.{1,60}/g, "$&\n");
    return { body: { ...entryShape(call.world, repository, path), encoding: "base64", content } };
  }
  const prefix = path && `${path}/`;
  const children = [...repository.files.keys()]
    .filter((file) => file.startsWith(prefix))
    .map((file) => prefix + file.slice(prefix.length).split("/")[0]);
  if (path && children.length === 0) throw new Refusal(404, "Not Found");
  const entries = [...new Set(children)].sort();
  return { body: entries.map((entry) => entryShape(call.world, repository, entry)) };
}
