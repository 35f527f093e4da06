import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { constants } from "../../scripts/constants.mjs";
import { inProject, show } from "../measure.mjs";

export const title = "one Newton iteration of one mesh node, beside its arithmetic at the processor's full rate";

export async function run() {
  const options = { bundle: true, platform: "node", format: "esm", write: false, define: constants };
  const { outputFiles } = await build({ ...options, entryPoints: [inProject("bench/kernels.ts")] });
  const { measure } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
  );
  const rows = measure(readFileSync(inProject("netlists/paper.lib"), "utf8"));
  show(
    rows.map(({ transport, ns, instructions, floor }) => ({
      transport,
      ns: ns.toFixed(0),
      instructions: instructions.toFixed(0),
      "floor, ns": floor.toFixed(0),
      cost: (ns / rows[0].ns).toFixed(2),
    })),
  );
}
