import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { execute, folderWith, ROOT } from "../command.js";

/** Starts the command, and says first whether V8 was given bytecode and took it. */
const WATCHER = `const vm = require("node:vm");
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    console.log(!options.cachedData ? "compiled" : this.cachedDataRejected ? "rejected" : "cached");
  }
};
require("./dist/lumispice.cjs");`;

function copyOfBuild() {
  const folder = folderWith({ "watcher.cjs": WATCHER });
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true });
  const name = readdirSync(join(folder, "dist")).find((file) => file.endsWith(".cache"));
  const start = (flags = [], variables = {}) => {
    const args = [...flags, "watcher.cjs", "--version"];
    const { status, stdout, stderr } = execute(process.execPath, args, folder, variables);
    expect([status, stderr]).toEqual([0, ""]);
    return stdout
      .trim()
      .replace(/\+\w+$/, "")
      .split("\n");
  };
  return { folder, cache: join(folder, "dist", name), start };
}

const COMPILED = ["compiled", manifest.version];

test("the command starts from the bytecode of its build", () => {
  expect(copyOfBuild().start()).toEqual(["cached", manifest.version]);
});

const flipped = (share) => (bytes) => {
  const at = Math.floor(share * (bytes.length - 1));
  return bytes.with(at, bytes[at] ^ 0x10);
};

test.each([
  ["is empty", () => ""],
  ["is cut in half", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["lacks its last byte", (bytes) => bytes.subarray(0, -1)],
  ["has a stretch of zeros", (bytes) => bytes.fill(0, 4096, 65536)],
  ...[0, 0.001, 0.5, 1].map((share) => [`has a flipped bit at ${share} of its length`, flipped(share)]),
])("a cache that %s is left alone", (_, damage) => {
  const { cache, start } = copyOfBuild();
  writeFileSync(cache, damage(readFileSync(cache)));
  expect(start()).toEqual(COMPILED);
});

test("the command starts with no cache, and with a folder in its place", () => {
  const { cache, start } = copyOfBuild();
  rmSync(cache);
  expect(start()).toEqual(COMPILED);
  mkdirSync(cache);
  expect(start()).toEqual(COMPILED);
});

test("a cache is not used for another source of the same length", () => {
  const { folder, start } = copyOfBuild();
  const source = join(folder, "dist/command.cjs");
  const version = manifest.version.replace(/\d/g, "9");
  writeFileSync(source, readFileSync(source, "latin1").replaceAll(`"${manifest.version}"`, `"${version}"`));
  expect(start()).toEqual(["compiled", version]);
});

test("a cache is not used under other flags of the engine", () => {
  const { start } = copyOfBuild();
  expect(start(["--no-lazy"])).toEqual(COMPILED);
  expect(start([], { NODE_OPTIONS: "--max-old-space-size=777" })).toEqual(COMPILED);
});

test("LUMISPICE_WRITE_CACHE makes the command write no file", () => {
  const { folder, start } = copyOfBuild();
  writeFileSync(join(folder, "notes"), "kept");
  start([], { LUMISPICE_WRITE_CACHE: "notes" });
  expect(readFileSync(join(folder, "notes"), "latin1").slice(0, 20)).toBe("kept");
});
