import { expect, test } from "vitest";
import { loadConfig } from "~/platform/settings.server";
import { findObstacle } from "./reachability.server";

test.each([
  ["http://localhost:3000", "https://github.com", true],
  ["http://cla.localhost", "https://github.example.com", true],
  ["http://127.0.0.2", "https://github.com", true],
  ["http://[::1]:3000", "https://github.com", true],
  ["http://10.1.2.3", "https://acme.ghe.com", true],
  ["http://172.31.0.1", "https://github.com", true],
  ["http://[fd00::1]", "https://github.com", true],
  ["https://cla.local", "https://github.com", true],
  ["http://buildbox", "https://github.com", true],
  ["http://192.168.1.5", "https://github.example.com", false],
  ["http://172.32.0.1", "https://github.com", undefined],
  ["https://local.example.com", "https://github.com", undefined],
  ["http://localhost:3000", "http://127.0.0.1:3001", undefined],
])("%s is out of reach of %s: %s", (appUrl, url, certain) => {
  const config = loadConfig({ APP_URL: appUrl, GITHUB_URL: url, SECRET_KEY: "k".repeat(32) });
  expect(findObstacle(config)?.certain).toBe(certain);
});
