import { once } from "node:events";
import { createServer, request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { pipeline } from "node:stream";

export const PROXY_PASSWORD = "s3cret/@word";
const CREDENTIALS = `Basic ${btoa(`cla:${PROXY_PASSWORD}`)}`;

/**
 * An `outside` server, and a proxy with a password that leads there and nowhere else. `calls` lists
 * what reached the server, and whether by the proxy. What `answer` leaves goes on to `github()`.
 */
export async function startNetwork({ github, answer = () => false, tls = undefined }) {
  const calls = [];
  const sockets = new Set();
  const proxyPorts = new Set();

  function forward(req, res, url, options = {}) {
    const onward = request(url, { method: req.method, headers: req.headers, ...options });
    onward.on("response", (reply) => reply.pipe(res.writeHead(reply.statusCode, reply.headers)));
    req.pipe(onward.on("error", () => res.destroy()));
  }

  async function listen(server) {
    server.on("connection", (socket) => sockets.add(socket));
    await once(server.listen(0, "127.0.0.1"), "listening");
    return server.address().port;
  }

  const outside = (tls ? createTlsServer(tls) : createServer()).on("request", (req, res) => {
    calls.push({ path: req.url, isProxied: proxyPorts.has(req.socket.remotePort) });
    if (!answer(req, res)) forward(req, res, github() + req.url);
  });
  const port = await listen(outside);

  function dial() {
    const socket = connect(port, "127.0.0.1", () => proxyPorts.add(socket.localPort));
    return socket;
  }

  function statusFor({ headers }, host) {
    if (headers["proxy-authorization"] !== CREDENTIALS) return 407;
    return host === `127.0.0.1:${port}` ? 200 : 403;
  }

  const proxy = createServer((req, res) => {
    const status = statusFor(req, new URL(req.url).host);
    if (status === 200) forward(req, res, req.url, { createConnection: dial });
    else res.writeHead(status).end();
  }).on("connect", (req, socket) => {
    const status = statusFor(req, req.url);
    socket.on("error", () => {}).write(`HTTP/1.1 ${status} -\r\n\r\n`);
    if (status === 200) pipeline(socket, dial(), socket, () => {});
    else socket.end();
  });
  const proxyHost = `127.0.0.1:${await listen(proxy)}`;

  return {
    calls,
    url: `${tls ? "https" : "http"}://127.0.0.1:${port}`,
    proxyHost,
    proxyUrl: (password = PROXY_PASSWORD) =>
      `http://cla:${encodeURIComponent(password)}@${proxyHost}`,
    close() {
      for (const server of [outside, proxy]) server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
