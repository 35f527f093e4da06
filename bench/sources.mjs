import { mkdirSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { constants } from "../scripts/constants.mjs";
import { inProject } from "./measure.mjs";

/** Imports a TypeScript file of the project, which may reach inside the library. */
export async function importSource(path) {
  mkdirSync(inProject("dist"), { recursive: true });
  const outfile = inProject(`dist/bench-${process.pid}.mjs`);
  const options = { bundle: true, platform: "node", format: "esm", packages: "external", define: constants };
  await build({ ...options, entryPoints: [inProject(path)], outfile });
  try {
    return await import(`${pathToFileURL(outfile)}?${path}`);
  } finally {
    rmSync(outfile);
  }
}
