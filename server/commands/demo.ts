import { runDemo } from "../demo/run";
import { builtFrontend } from "../web";

export const summary = "Run everything against a simulated GitHub, with sample data";
export const database = "none";

export function run(): Promise<void> {
  return runDemo("demo", builtFrontend);
}
