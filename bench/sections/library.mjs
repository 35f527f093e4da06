import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { Redis } from "ioredis";
import { library, MAKES, studyWith } from "../libraries.mjs";
import { lumispice, show, weigh, withDeck } from "../measure.mjs";

export const title = "600 operating points beside a library of which they use one model";

const RUNS = 600;

/** Starts a program, and waits until it says that it is ready. */
async function start([program, ...args], children) {
  const child = spawn(program, args, { cwd: tmpdir() });
  children.push(child);
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => /ready /i.test(text) && resolve());
    child.on("error", reject).on("exit", () => reject(new Error(`${program} has ended`)));
  });
}

/** Hands `work` the address of a new Redis with one worker. Adds the most memory that Redis has used to its result. */
async function withQueue(work) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  const url = `redis://127.0.0.1:${port}`;
  const children = [];
  try {
    await start(["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""], children);
    await start(lumispice("worker", "--queue", url), children);
    const result = work(url);
    const redis = new Redis(url);
    const [, bytes] = /used_memory_peak:(\d+)/.exec(await redis.info("memory"));
    redis.disconnect();
    return { ...result, redis: bytes / 1e6 };
  } finally {
    for (const child of children) child.kill("SIGKILL");
  }
}

export async function run() {
  if (spawnSync("redis-server", ["--version"]).error) return console.log("  skipped: it needs redis-server");
  const cases = [
    ["compact models", 0],
    ...Object.keys(MAKES).flatMap((make) => [1, 2, 10].map((megabytes) => [make, megabytes])),
  ];
  const rows = [];
  for (const [make, megabytes] of cases) {
    const text = studyWith(library(make, megabytes * 1e6), RUNS);
    const measure = (...flags) => withDeck(text, (deck) => weigh(lumispice("run", deck, "-f", "csv", ...flags)));
    const [lone, local] = [measure("--set", "r=1"), measure()];
    const queued = await withQueue((url) => measure("--queue", url));
    if (queued.stdout !== local.stdout) throw new Error("the outputs differ");
    rows.push({
      library: make,
      MB: megabytes,
      "one run, ms": lone.ms.toFixed(0),
      "all, ms": local.ms.toFixed(0),
      "queued, ms": queued.ms.toFixed(0),
      "command, MB": queued.megabytes.toFixed(0),
      "Redis, MB": queued.redis.toFixed(1),
    });
  }
  show(rows);
}
