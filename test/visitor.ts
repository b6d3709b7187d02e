import { authenticateSession } from "~/access/sessions.server";

const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };

/** What a reader sees: no tags, and none of the data that scripts carry. */
function visibleText(html) {
  return html
    .replace(/<(script|style)\b.*?<\/\1>/gs, "")
    .replaceAll("<!-- -->", "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&(amp|lt|gt|quot|#x27);/g, (entity) => entities[entity])
    .replace(/\s+/g, " ");
}

export function encodeForm(values) {
  const entries = Object.entries(values).flatMap(([name, value]) =>
    [value].flat().map((one) => [name, one]),
  );
  const form = entries.some(([, value]) => value instanceof Blob)
    ? new FormData()
    : new URLSearchParams();
  for (const [name, value] of entries) {
    if (value !== false && value !== undefined) form.append(name, value === true ? "on" : value);
  }
  return form;
}

/** A browser without JavaScript: it keeps cookies and follows redirects. */
export class Visitor {
  cookies = new Map();

  constructor(services) {
    this.services = services;
    this.origin = services.config.appUrl;
  }

  get cookie() {
    return [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
  }

  /** One request, with no redirect followed. */
  async fetch(path, init = {}) {
    const url = new URL(path, this.origin);
    const isOurs = url.origin === this.origin;
    const own = isOurs ? { cookie: this.cookie, ...(init.method && { origin: this.origin }) } : {};
    const response = await fetch(url, {
      ...init,
      redirect: "manual",
      headers: { ...own, ...init.headers },
    });
    for (const line of isOurs ? response.headers.getSetCookie() : []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (/max-age=0\b/i.test(line)) this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
    return response;
  }

  /** The page that a request ends on. */
  async open(path, init = {}) {
    let url = new URL(path, this.origin);
    let response = await this.fetch(url, init);
    for (let hops = 0; response.headers.has("location") && response.status >= 300; hops++) {
      if (hops === 10) throw new Error(`Redirects from ${path} do not end.`);
      await response.body?.cancel();
      url = new URL(response.headers.get("location"), url);
      response = await this.fetch(url);
    }
    const html = await response.text();
    const { status, headers } = response;
    return {
      status,
      headers,
      url: url.href,
      path: url.pathname + url.search,
      html,
      text: visibleText(html),
    };
  }

  /** Posts a form: `true` is a ticked box, an array repeats its name, a File uploads. */
  submit(path, values = {}) {
    return this.open(path, { method: "POST", body: encodeForm(values) });
  }

  /** Calls the REST API with this visitor's session. */
  async api(method, path, body, headers = {}) {
    const response = await this.fetch(path, {
      method,
      headers: { ...(body !== undefined && { "content-type": "application/json" }), ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, ...(text && JSON.parse(text)) };
  }

  /** For calling operations as this visitor; set by `signIn`, and again by this. */
  async loadContext() {
    const session = await authenticateSession(this.services, this.cookie);
    this.context = {
      ...this.services,
      actor: session?.actor ?? null,
      ip: "127.0.0.1",
      requestId: "test",
    };
    return this.context;
  }
}
