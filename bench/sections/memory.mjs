import { inProject, lumispice, show, weigh } from "../measure.mjs";

export const title = "peak resident memory of the whole process";

const peakMegabytes = (command) => weigh(command).megabytes;

export function run() {
  const bare = peakMegabytes([process.execPath, "-e", "0"]);
  const link = peakMegabytes(lumispice("run", inProject("netlists/link_1ghz.cir"), "-f", "json"));
  const row = (run, peak) => ({ run, MB: peak.toFixed(0), ratio: (peak / bare).toFixed(2) });
  show([row("node -e 0", bare), row("link_1ghz.cir", link)]);
}
