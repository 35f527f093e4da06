// The constants that the bundles and the tests are compiled with.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

const root = new URL("../", import.meta.url);

/** The path and text of each file with that ending, the same on every system. */
function filesOf(folder, ending) {
  return readdirSync(new URL(folder, root), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}${name.replaceAll("\\", "/")}`)
    .sort()
    .map((path) => [path, readFileSync(new URL(path, root), "utf8").replaceAll("\r\n", "\n")]);
}

const materials = filesOf("materials/", ".lib");
const sources = [...filesOf("src/", ".ts"), ...filesOf("grammar/", ".peggy"), ...materials];

export const constants = {
  /** The material library: see src/circuit/cards/library.ts. */
  MATERIAL_FILES: JSON.stringify(Object.fromEntries(materials)),
  /** Tells two builds of one version apart, if anything that decides a result differs. */
  SOURCE_HASH: JSON.stringify(createHash("sha256").update(JSON.stringify(sources)).digest("hex").slice(0, 12)),
};
