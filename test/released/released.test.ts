/** What worked with version 0.1.0. The other files of this folder are its record: they are never edited to pass. */

import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, execute, folderWith, isInstalled, lumispice, ROOT } from "../command.js";
import { fieldsOf } from "./fields.js";

const HERE = join(ROOT, "test/released");
const [hasBash, hasRedis] = [isInstalled("bash"), isInstalled("redis-server")];

/** Each script runs once, and leaves out the queue by itself where there is no Redis. */
function once(run) {
  let output;
  return () => {
    output ??= run();
    expect(output.status, output.stdout + output.stderr).toBe(0);
    return output.stdout;
  };
}

const flags = once(() => {
  // The script splits its command at spaces, which the checkout's path may have.
  const folder = folderWith({ lumispice: `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
  chmodSync(join(folder, "lumispice"), 0o755);
  return execute("bash", [join(HERE, "flags.sh")], folder, { LUMISPICE: join(folder, "lumispice") });
});
const api = once(() => execute(process.execPath, [join(HERE, "api.mjs")], HERE, { LUMISPICE_PACKAGE: ROOT }));

test.skipIf(!hasBash)("every command, flag and exit status still works (needs bash)", () => {
  expect(flags()).toContain("flags: ok");
});

test.skipIf(!hasBash || !hasRedis)("so do --queue and the worker (needs bash and redis-server)", () => {
  expect(flags()).toBe("flags: ok\n");
});

test("every export and option of the library still works", () => {
  expect(api()).toContain("api: ok");
});

test.skipIf(!hasRedis)("so does its queue (needs redis-server)", () => {
  expect(api()).toBe("api: ok\n");
});

test("a JSON result still has every field, with its type", () => {
  const { stdout } = lumispice(["run", "fields.cir", "-f", "json", "--verify"], HERE);
  const present = fieldsOf(JSON.parse(stdout));
  const promised = readFileSync(join(HERE, "fields.txt"), "utf8").trim().split(/\r?\n/);
  expect(promised.length).toBeGreaterThan(100);
  expect(promised.filter((field) => !present.includes(field))).toEqual([]);
});
