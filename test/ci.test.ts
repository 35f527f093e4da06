import { chmodSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { execute, folderWith, isInstalled, ROOT } from "./command.js";

const LOGGER = `#!/bin/sh\necho "\${0##*/} $*" >>"$HOME/calls"\n`;
/** Writes the report that vitest would, with the counts in COUNTS. */
const NPM = `${LOGGER}for word; do case $word in --outputFile.json=*) echo "$COUNTS" >"\${word#*=}";; esac; done
[ "$1" != test ] || echo "nodes $LUMISPICE_TEST_NODES" >>"$HOME/calls"\n`;
const MICROMAMBA = `${LOGGER}while [ "$1" != -p ]; do shift; done\nmkdir -p "$2/bin" && ln -s "$NODE" "$2/bin/node"\n`;

/** `.ci/run` on a machine whose installers and checks only note their calls. */
function machine() {
  const loggers = ["npx", "git", "ngspice", "redis-server", "chromium", "python3"].map((name) => [name, LOGGER]);
  const programs = [...loggers, ["npm", NPM], ["micromamba", MICROMAMBA]].map(([name, text]) => [`bin/${name}`, text]);
  const home = folderWith({ ...Object.fromEntries(programs), ".ci/run": readFileSync(join(ROOT, ".ci/run")) });
  const bin = join(home, "bin");
  for (const name of readdirSync(bin)) chmodSync(join(bin, name), 0o755);
  for (const name of ["bash", "dirname", "mktemp", "rm", "mkdir", "ln"]) {
    symlinkSync(execute("bash", ["-c", `command -v ${name}`]).stdout.trim(), join(bin, name));
  }
  symlinkSync(process.execPath, join(bin, "node"));
  const run = (numPassedTests, numTotalTests) => {
    const COUNTS = JSON.stringify({ numPassedTests, numTotalTests });
    const own = { PATH: bin, HOME: home, XDG_CACHE_HOME: "", LUMISPICE_TEST_NODES: "", NODE: process.execPath, COUNTS };
    const { status, stdout } = execute("bash", [".ci/run"], home, own);
    const calls = readFileSync(join(home, "calls"), "utf8");
    rmSync(join(home, "calls"));
    return { status, stdout, calls, last: stdout.trim().split("\n").at(-1) };
  };
  return { bin, run };
}

describe.skipIf(!isInstalled("bash"))(".ci/run (needs bash)", () => {
  test("calls Biome, tsc and npm test, and ends on the counts", () => {
    const { status, calls, last } = machine().run(10, 10);
    for (const call of [/^npx .*biome ci/m, /^npx .*tsc$/m, /^npm test /m]) expect(calls).toMatch(call);
    expect(calls).not.toContain("vitest");
    expect([status, last]).toEqual([0, "16 passed, 0 failed"]);
  });

  test("counts a skipped test as a failure", () => {
    expect(machine().run(8, 10)).toMatchObject({ status: 1, last: "14 passed, 2 failed" });
  });

  test("installs the other versions of Node once, and names them to the tests", () => {
    const { run } = machine();
    const [first, second] = [run(1, 1).calls, run(1, 1).calls];
    expect(first.match(/(?<=nodejs=).*/g)).toEqual(["20.17", "20", "22", "24"]);
    expect(second).not.toContain("micromamba");
    expect(/^nodes (.*)/m.exec(second)[1].split(":")).toHaveLength(4);
  });

  test("fails without micromamba, and says so", () => {
    const { bin, run } = machine();
    rmSync(join(bin, "micromamba"));
    const { status, stdout } = run(1, 1);
    expect([status, stdout]).toEqual([1, expect.stringContaining("micromamba is missing")]);
  });
});
