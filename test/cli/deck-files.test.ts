import { existsSync, linkSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { OutputFile } from "../../src/cli/output-file.js";
import { COMMAND, execute, folderWith, isInstalled, lumispice } from "../command.js";

const deck = (commands) => `Divider\nV1 a 0 DC 2 AC 1\nR1 a b 1k\nR2 b 0 1k\n.control\nop\n${commands}\n.endc\n`;
const text = (folder, name) => readFileSync(join(folder, name), "latin1");
const ROW = " 1.00000000e+00  1.00000000e+00 \n";
const OLD_ROW = " 5.00000000e+00 -7.00000000e-03 \n";
const PLOT = `Title: t\nDate: now\nPlotname: Operating Point\nFlags: real\nNo. Variables: 1\nNo. Points: 1
Variables:\n\t0\tv(a)\tvoltage\nBinary:\n12345678`;

/** Runs the deck, which must still give its summary, and returns the first line of each warning. */
function warningsOf(folder, ...flags) {
  const { status, stdout, stderr } = lumispice(["run", "d.cir", "-o", "-", ...flags], folder);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/v\(b\) +1 V/)]);
  return stderr.match(/^warning: d\.cir:\d+:\d+: .*/gm) ?? [];
}

const OWN_FILES = {
  "notes.txt": "Title: my notes\nDate: today\n",
  "measured.dat": "0.0 1.5\n1e-3 1.7\n",
  "numpy.dat": "1.00000000e+00 2.00000000e+00\n",
  "aligned.dat": " 1.00000000e+00  2.00000000e+00\n",
  "table.csv": "time,v(b)\n0,1\n",
  script: "#!/bin/sh\necho hello\n",
  "other.cir": "Other\nR1 a 0 1\n",
  "long.dat": `${OLD_ROW.repeat(5000)}my remark\n`,
  "headed.dat": ` volts amperes\n${OLD_ROW}`,
  "remarked.raw": `${PLOT}my remark`,
  "short.raw": PLOT.slice(0, -1),
};

test.each(["wrdata", "write", "set appendwrite\nwrdata"])(
  "%j leaves a user's files alone, says so once, and puts the results beside them",
  (command) => {
    const names = Object.keys(OWN_FILES);
    const commands = [...names, ...names].map((name) => `${command} ${name} v(b)`).join("\n");
    const folder = folderWith({ ...OWN_FILES, "d.cir": deck(commands) });
    expect(warningsOf(folder)).toEqual(names.map((name) => expect.stringContaining(`The results are in ${name}.new`)));
    for (const name of names) {
      expect(text(folder, name)).toBe(OWN_FILES[name]);
      expect(text(folder, `${name}.new`)).toContain(command === "write" ? "Title: Divider" : ROW);
    }
  },
);

test("a user's file is not replaced as the spare one either", () => {
  const folder = folderWith({ "d.cir": deck("wrdata a v(b)"), a: "mine", "a.new": "mine too" });
  expect(warningsOf(folder)).toEqual([expect.not.stringContaining("a.new")]);
  expect([text(folder, "a"), text(folder, "a.new")]).toEqual(["mine", "mine too"]);
});

test("a deck replaces all that it wrote before, in every form", () => {
  const each = (name) =>
    `write ${name}.raw\nwrdata ${name}.dat v(b) {-v(b)*1e-200} {v(b)*1e200} {(v(a)+v(b))*(v(a)-v(b))}`;
  const forms = ["ac dec 2 1 10", "set filetype=ascii", "dc V1 0 1 1m", "set wr_vecnames", "set wr_singlescale", "op"];
  const commands = forms.map((form, k) => `${form}\n${each(`f${k}`)}`).join("\n");
  const folder = folderWith({
    "d.cir": deck(`${commands}\nset appendwrite\nwrite mixed\nwrdata mixed v(b)\nwrite mixed`),
  });
  expect([warningsOf(folder), warningsOf(folder)]).toEqual([[], []]);
  expect(readdirSync(folder)).toHaveLength(2 * forms.length + 2);
  expect(text(folder, "mixed").match(/Title: /g)).toHaveLength(4);
});

test("another deck's results are replaced, and so is an empty file", () => {
  const earlier = {
    a: OLD_ROW,
    b: PLOT + PLOT.replace("\n", "\n+ more\n"),
    c: "",
    d: `${" ".repeat(12)}NaN       -Infinity \n`,
  };
  const commands = Object.keys(earlier).map((name) => `wrdata ${name} v(b)`);
  const folder = folderWith({ ...earlier, "d.cir": deck(commands.join("\n")) });
  expect(warningsOf(folder)).toEqual([]);
  for (const name of Object.keys(earlier)) expect(text(folder, name)).toBe(ROW);
});

test("nothing hidden is written, new or old, however it is reached", () => {
  const paths = [".git/config", ".git/new", ".git\\new", "./.git//old", ".profile", "sub/.new", "GIT~1/new"];
  paths.push("folder/new", "folder/old", "file", ".link/new");
  const commands = [...paths, ...paths, "hard"].map((path) => `wrdata ${path} v(b)`).join("\n");
  const files = { ".git/config": "[core]", ".git/old": OLD_ROW, "sub/a": "", "GIT~1/a": "" };
  const folder = folderWith({ ...files, "d.cir": deck(commands) });
  symlinkSync(".git", join(folder, "folder"));
  symlinkSync(".git/old", join(folder, "file"));
  symlinkSync("sub", join(folder, ".link"));
  linkSync(join(folder, ".git/old"), join(folder, "hard"));
  const before = readdirSync(folder, { recursive: true });
  expect(warningsOf(folder)).toEqual(paths.map(() => expect.stringContaining("hidden")));
  expect(readdirSync(folder, { recursive: true })).toEqual(before);
  for (const [name, content] of Object.entries(files)) expect(text(folder, name)).toBe(content);
});

test("the working folder itself may be hidden", () => {
  const folder = join(folderWith({ ".work/d.cir": deck("wrdata ./out v(b)") }), ".work");
  expect([warningsOf(folder), text(folder, "out")]).toEqual([[], ROW]);
});

test("no file is made that a program would run", () => {
  const names = ["GNUmakefile", "setup.sh", "conftest.py", "RUN.BAT.", "page.html", "node_modules/a"];
  const commands = names.map((name) => `write ${name}`).join("\n");
  const folder = folderWith({ "d.cir": deck(commands), "node_modules/b": "" });
  expect(warningsOf(folder)).toEqual(names.map(() => expect.stringContaining("run as a program")));
  expect(names.filter((name) => existsSync(join(folder, name)))).toEqual([]);
});

test("the file of -o and the --resume folder's own names are left to them", () => {
  const folder = folderWith({ "d.cir": deck("wrdata out.csv v(b)\nwrdata kept/run-2.json v(b)\nwrdata kept/a v(b)") });
  const warnings = warningsOf(folder, "-o", "./out.csv", "--resume", "kept");
  expect(warnings).toEqual([expect.stringContaining("-o names"), expect.stringContaining("--resume")]);
  expect([text(folder, "out.csv.new"), text(folder, "kept/a")]).toEqual([ROW, ROW]);
  expect(text(folder, "out.csv")).toContain("v(b)");
  expect(existsSync(join(folder, "kept/run-2.json"))).toBe(false);
});

test.skipIf(!isInstalled("bash"))("the file that standard output goes to is left to it (needs bash)", () => {
  const folder = folderWith({ "d.cir": deck("wrdata log v(b)") });
  execute("bash", ["-c", '"$@" >log', "-", process.execPath, COMMAND, "run", "d.cir"], folder);
  expect([text(folder, "log"), text(folder, "log.new")]).toEqual([expect.stringContaining("Divider"), ROW]);
});

test("two writers with one process id, one clock and one seed keep their drafts apart", () => {
  vi.spyOn(Date, "now").mockReturnValue(1);
  vi.spyOn(Math, "random").mockReturnValue(0.5);
  onTestFinished(() => vi.restoreAllMocks());
  const folder = folderWith();
  function* interrupted() {
    yield "first";
    new OutputFile(join(folder, "b")).write(["second"]);
  }
  new OutputFile(join(folder, "a")).write(interrupted());
  expect(readdirSync(folder).map((name) => text(folder, name))).toEqual(["first", "second"]);
});
