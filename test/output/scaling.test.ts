// Work is counted as calls of the project's functions, which V8's coverage counters give exactly.

import { Session } from "node:inspector/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { FORMATS } from "../../src/output/formats.js";
import { reportOfDeck, written } from "./reports.js";

const session = new Session();
beforeAll(async () => {
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true });
});
afterAll(() => session.disconnect());

async function callsOf(work) {
  await session.post("Profiler.takePreciseCoverage");
  work();
  const { result } = await session.post("Profiler.takePreciseCoverage");
  const functions = result.filter(({ url }) => url.includes("/src/")).flatMap((script) => script.functions);
  return functions.reduce((sum, { ranges }) => sum + ranges[0].count, 0);
}

const lines = (n, line) => Array.from({ length: n }, (_, k) => line(k)).join("\n");
const DIVIDER = ".param r=1\nV1 a 0 SIN(1 1 1)\nR1 a b {r}\nR2 b 0 1";

test.each([
  ["measures", (n) => `.op\n${lines(n, (k) => `.meas op m${k} find v(b)`)}`],
  ["measures of measures", (n) => `.op\n.meas op m0 param 1\n${lines(n, (k) => `.meas op m${k + 1} param m${k}`)}`],
  ["stepped measures", (n) => `.op\n.step param r list 1 2\n${lines(n, (k) => `.meas op m${k} find v(b)`)}`],
  ["commands", (n) => `.control\nop\n${lines(n, (k) => `meas op m${k} find v(b)\nprint 2*m${k}`)}\n.endc`],
  ["printed columns", (n) => `.op\n${lines(n, (k) => `.print op ${k}*v(b)`)}`],
])("each of many %s costs the same, in every format", async (_, cards) => {
  const calls = [];
  for (const n of [200, 400, 800]) {
    calls.push(
      await callsOf(() => {
        const report = reportOfDeck(`${DIVIDER}\n${cards(n)}`);
        for (const { name } of FORMATS) written(name, report);
      }),
    );
  }
  expect(calls[1] - calls[0]).toBeGreaterThan(200);
  // 2 if the work is linear, and 4 if it is quadratic.
  expect((calls[2] - calls[1]) / (calls[1] - calls[0])).toBeLessThan(2.1);
});

test("a chain of 3000 measures, each of which uses the one below, has its answer", () => {
  const chain = lines(3000, (k) => `.meas op m${k} param m${k + 1}+1`);
  const { analyses } = simulate(`Test\n${DIVIDER}\n.op\n${chain}\n.meas op m3000 find v(b)`);
  expect(analyses[0].measures.m0).toBe(3000.5);
});
