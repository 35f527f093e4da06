import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { folderWith, isInstalled, lumispice } from "../command.js";

const RC = "Filter\n.param r=1k\nV1 a 0 DC 1 AC 1 SIN(0 1 1k)\nR1 a b {r}\nC1 b 0 1u\nR2 b 0 3k\n";
const control = (commands) => `${RC}.control\n${commands}\n.endc\n.end\n`;
const text = (folder, name) => readFileSync(join(folder, name), "utf8");
const ngspice = (deck, cwd) => spawnSync("ngspice", ["-b", deck], { cwd, timeout: 20_000 });
const words = (table) => table.trim().split(/\s+/);

describe.skipIf(!isInstalled("ngspice"))("ngspice", () => {
  test.each([[[]], [["--ascii"]]])("loads each plot of a stepped raw file, and prints the same values %j", (flags) => {
    const deck = `${RC}.op\n.dc V1 0 1 0.5\n.ac dec 2 10 1k\n.tran 0.1m 1m\n.step param r list 1k 2k\n`;
    const { analyses } = simulate(deck);
    // ngspice numbers the plots as it reads them, so they are visited from the last one back.
    const visits = analyses.map((_, k) => `wrdata ${k}.txt v(b) i(v1)\nsetplot previous`).reverse();
    const load = `Load\n.control\nset numdgt=16\nset wr_singlescale\nload x.raw\n${visits.join("\n")}\n.endc\n.end\n`;
    const folder = folderWith({ "x.cir": deck, "load.cir": load });
    expect(lumispice(["run", "x.cir", "-o", "x.raw", ...flags], folder).status).toBe(0);
    expect(text(folder, "x.raw")).toContain(flags.length > 0 ? "Values:" : "Binary:");
    ngspice("load.cir", folder);
    expect(analyses).toHaveLength(8);
    analyses.forEach(({ vectors }, k) => {
      const axis = Object.values(vectors)[0];
      const series = [axis, ...[vectors["v(b)"], vectors["i(v1)"]].flatMap((v) => (v.re ? [v.re, v.im] : [v]))];
      const rows = text(folder, `${k}.txt`).trim().split("\n").map(words);
      expect(rows).toHaveLength(axis.length);
      rows.forEach((row, point) => {
        expect(row).toHaveLength(series.length);
        series.forEach((values, c) => {
          expect(Math.abs(row[c] - values[point])).toBeLessThanOrEqual(1e-14 * Math.abs(values[point]));
        });
      });
    });
  });

  test.each(["", "set wr_vecnames\nset wr_singlescale"])("writes the same table with wrdata %j", (settings) => {
    const folder = folderWith({ "x.cir": control(`${settings}\nac dec 1 10 1k\nwrdata out.txt v(b) vm(b)`) });
    lumispice(["run", "x.cir"], folder);
    const ours = text(folder, "out.txt");
    const other = folderWith({ "x.cir": text(folder, "x.cir") });
    ngspice("x.cir", other);
    expect(ours).toBe(text(other, "out.txt"));
  });
});

test("write replaces its file, and appends a plot after set appendwrite", () => {
  const commands =
    "set filetype=ascii\ntran 1m 2m\nwrite o.raw\nop\nwrite o.raw v(b)\nset appendwrite\nac lin 1 1 1\nwrite o.raw";
  const folder = folderWith({ "x.cir": control(commands), "o.raw": "" });
  expect(lumispice(["run", "x.cir"], folder).stderr).toBe("");
  const written = text(folder, "o.raw");
  expect(written.match(/(?<=Plotname: ).*/g)).toEqual(["Operating Point", "AC Analysis"]);
  expect(Number(/Values:\n 0\t(.*)/.exec(written)[1])).toBeCloseTo(0.75, 12);
});

test("the file of a study on threads holds every run", () => {
  const folder = folderWith({ "x.cir": control("op\nwrdata o v(b)").replace("\n", "\n.step param r list 1k 3k\n") });
  lumispice(["run", "x.cir", "-j", "2"], folder);
  expect(words(text(folder, "o")).map(Number)).toEqual([0.75, 0.75, 0.5, 0.5]);
});

test("a deck writes neither outside the working folder nor over its sources", () => {
  const outside = folderWith({ kept: "kept" });
  const paths = [join(outside, "new"), "../new", "..\\new", "out/new", "link", "x.cir", "part.inc"];
  const deck = control(`op\n${paths.map((path) => `wrdata ${path} v(b)`).join("\n")}`).replace(
    "\n",
    "\n.inc part.inc\n",
  );
  const parent = folderWith({ "work/x.cir": deck, "work/part.inc": "* part" });
  const folder = join(parent, "work");
  symlinkSync(outside, join(folder, "out"));
  symlinkSync(join(outside, "kept"), join(folder, "link"));
  const { status, stderr } = lumispice(["run", "x.cir"], folder);
  expect(status).toBe(0);
  expect(stderr.match(/^warning: x\.cir:\d+:\d+: /gm)).toHaveLength(paths.length);
  expect([readdirSync(outside), readdirSync(parent)]).toEqual([["kept"], ["work"]]);
  expect([text(outside, "kept"), text(folder, "x.cir"), text(folder, "part.inc")]).toEqual(["kept", deck, "* part"]);
});

test("the library writes nothing, and says so", () => {
  expect(simulate(control("op\nwrite unwritten.raw")).warnings).toEqual([expect.stringContaining("writes no file")]);
  expect(existsSync("unwritten.raw")).toBe(false);
});
