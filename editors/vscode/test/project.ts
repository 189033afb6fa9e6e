// Where things are. The tests run from out/test/.

import * as path from "node:path";

export const EXTENSION = path.resolve(__dirname, "../..");
export const ROOT = path.resolve(EXTENSION, "../..");
export const TARGET = path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
export const PIDBG = process.env.PIDBG ?? path.join(TARGET, "debug/pidbg");

export function sample(name: string): string {
  return path.join(ROOT, "samples", name);
}
