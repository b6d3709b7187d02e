import {
  BrowserClient,
  dedupeIntegration,
  defaultStackParser,
  makeFetchTransport,
} from "@sentry/remix";
import { ERROR_TUNNEL } from "./browser";

/** Without Sentry's default integrations, it records no address, click or console line. */
const client = new BrowserClient({
  // The client needs one, but only the server knows the real DSN.
  dsn: "https://browser@tunnel.invalid/1",
  tunnel: ERROR_TUNNEL,
  integrations: [dedupeIntegration()],
  sendClientReports: false,
  stackParser: defaultStackParser,
  transport: makeFetchTransport,
});
client.init();

export function send(error: Error): void {
  client.captureException(error);
}
