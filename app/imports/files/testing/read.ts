import { readFileSync } from "node:fs";
import { SignatureFileError } from "../errors";
import { readSignatureFile } from "../read-signature-file.server";
import type { ReadOptions } from "../types";

export const now = new Date("2026-01-15T12:00:00Z");

export function read(file: string | Uint8Array, options: ReadOptions = {}) {
  return readSignatureFile(typeof file === "string" ? Buffer.from(file) : file, {
    now,
    ...options,
  });
}

export function fixture(name: string) {
  return readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
}

export function refusal(file: string | Uint8Array, options: ReadOptions = {}) {
  try {
    read(file, options);
  } catch (error) {
    if (error instanceof SignatureFileError) return error;
    throw error;
  }
  throw new Error("The file was read, but a refusal was expected.");
}
