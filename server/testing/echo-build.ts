import { resource } from "~/platform/web.server";

const echo = resource(async ({ request, context }) => {
  const { searchParams, origin } = new URL(request.url);
  const { actor, ip, nonce, requestId } = context;
  const bytes = (await request.arrayBuffer()).byteLength;
  const headers = Object.fromEntries(searchParams);
  return Response.json({ userId: actor?.userId, ip, nonce, requestId, origin, bytes }, { headers });
});

/** How many chunks of 64 KB the latest download has been asked for, and whether it was cancelled. */
export const download = { chunks: 0, cancelled: false };

const sendGigabyte = resource(() => {
  Object.assign(download, { chunks: 0, cancelled: false });
  const body = new ReadableStream({
    async pull(stream) {
      await new Promise(setImmediate);
      if (++download.chunks > 16_384) stream.close();
      else stream.enqueue(new Uint8Array(65_536));
    },
    cancel: () => void (download.cancelled = true),
  });
  return new Response(body);
});

const route = (id, path, module) => [id, { id, path, module, parentId: path ? "root" : undefined }];

/** A Remix app that answers with what it was given, and with the headers that its query names. */
export const echoBuild = {
  entry: { module: { default: (_, status) => new Response("page", { status }), handleError() {} } },
  routes: Object.fromEntries([
    route("root", "", { default: () => null }),
    route("download", "download", { loader: sendGigabyte }),
    ...["echo", "admin/import", "auth/link/:token"].map((path) =>
      route(path, path, { loader: echo, action: echo }),
    ),
  ]),
  assets: { entry: { imports: [], module: "" }, routes: {}, url: "", version: "" },
  future: { v3_singleFetch: true },
};
