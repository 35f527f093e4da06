import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const COMMAND = join(ROOT, "dist/lumispice.cjs");

/** Runs the built command. */
export const lumispice = (args, cwd = ROOT) => execute(process.execPath, [COMMAND, ...args], cwd);

// What `npm test` says of this checkout must not reach another folder's npm.
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package|lifecycle)/.test(name)),
);

/** Runs a program to its end. `variables` are added to its environment. */
export function execute(program, args, cwd = ROOT, variables = {}, timeout = 100_000) {
  const shell = process.platform === "win32" && program === "npm";
  const env = { ...ENVIRONMENT, ...variables };
  return spawnSync(program, args, { cwd, env, shell, timeout, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "lumispice-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** The sources as a fresh clone has them. */
export function freshCopy() {
  const folder = folderWith();
  const built = [".git", "node_modules", "dist", join("grammar", "generated")];
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !built.includes(relative(ROOT, path)) });
  return folder;
}

/** Lends a folder this checkout's dependencies. */
export function withDependencies(folder) {
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}

export const isInstalled = (program) => !spawnSync(program, ["--version"]).error;
