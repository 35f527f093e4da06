import { expect, test } from "vitest";
import { InputError, real, run, sample, simulate } from "../../src/index.js";
import { folderWith, lumispice } from "../command.js";

const deck = (cards) => `Load\n.param r=1k\nI1 0 a 1m\nR1 a 0 {r}\n.op\n${cards}\n`;
const steps = (cards) => simulate(deck(cards)).analyses.map(({ step }) => step);
const voltages = ({ analyses }) => analyses.map((op) => real(op, "v(a)")[0]);

test.each([
  ["param r list 1k 2k {4*r}", [1000, 2000, 4000]],
  ["param r lin 0.1 0.3 0.1", [0.1, 0.2, 0.3]],
  ["PARAM R 1 3 1", [1, 2, 3]],
  ["lin param r 3 1 1", [3, 2, 1]],
  ["dec param r 1 100 1", [1, 10, 100]],
  ["param r oct 8 2 1", [8, 4, 2]],
])(".step %s gives %j", (card, values) => {
  expect(steps(`.step ${card}`)).toEqual(values.map((r) => ({ r })));
});

test("the first card varies slowest, and a source's value can be stepped", () => {
  const found = voltages(simulate(deck(".step I1 list 1 2\n.step param r list 3 5")));
  for (const [k, volts] of [3, 5, 6, 10].entries()) expect(found[k]).toBeCloseTo(volts, 9);
});

test("a stepped temperature is that of .temp, and wins over it", () => {
  const diode = (cards) => voltages(simulate(`D\nI1 0 a 1m\nD1 a 0 d\n.model d d\n.op\n${cards}\n`));
  const stepped = diode(".step temp list 0 80\n.temp 40");
  expect(stepped).toEqual([...diode(".temp 0"), ...diode(".temp 80")]);
  expect(stepped[0]).not.toBe(stepped[1]);
});

test("a stepped parameter needs no .param card", () => {
  expect(voltages(simulate("R\nI1 0 a 1\nR1 a 0 {x}\n.step param x list 2\n.op\n"))[0]).toBeCloseTo(2, 9);
});

test("a parameter that is set is not stepped, and a warning says so", () => {
  const { analyses, warnings } = simulate(deck(".step param r list 1 2"), { set: { r: 7 } });
  expect(analyses.map(({ step }) => step)).toEqual([{ r: 7 }]);
  expect(warnings.join()).toMatch(/not stepped/);
});

test.each([
  [".step param rr list 1", /Did you mean r\?/],
  [".step param r 1 2 0", /increment/],
  [".step param r 1 2 1e-12", /more than/],
  [".step param r list 1\n.step param r list 2", /twice/],
  [".step d d(is) 1 2 1", /through a \.param/],
  [".step param r list 1 2\nR2 a", /missing/],
  [".mc 2.5", /whole number/],
  [".param x={agauss(1, 2)}", /3 arguments/],
])("%j is refused", (cards, message) => {
  expect(() => steps(cards)).toThrow(InputError);
  expect(() => steps(cards)).toThrow(message);
});

const RANDOM = ".param a={agauss(5, 6, 3)} b={gauss(5, 0.6, 3)} c={aunif(5, 3)} d={unif(5, 0.2)}";

test("without .mc, random functions give their nominal values", () => {
  expect(voltages(simulate(deck(`${RANDOM}\nI2 0 a {(a + b + c + d) * 1m}`)))[0]).toBeCloseTo(21, 9);
});

test("draws have the moments of their distributions, and are uncorrelated", () => {
  const runs = 4000;
  const drawn = steps(`${RANDOM}\n.mc ${runs} seed=3`);
  const mean = (value) => drawn.reduce((sum, step, k) => sum + value(step, k), 0) / runs;
  const deviations = { a: 2, b: 1, c: Math.sqrt(3), d: 1 / Math.sqrt(3) };
  const z = (step, name) => (step[name] - 5) / deviations[name];
  // Four standard errors. That of the n-th moment is √(m₂ₙ − mₙ²) of them.
  const error = 4 / Math.sqrt(runs);
  for (const [name, other] of ["ab", "bc", "cd", "da"]) {
    const [kurtosis, spread] = "ab".includes(name) ? [3, Math.sqrt(96)] : [1.8, 2.4];
    expect(Math.abs(mean((step) => z(step, name)))).toBeLessThan(error);
    expect(Math.abs(mean((step) => z(step, name) ** 2) - 1)).toBeLessThan(Math.SQRT2 * error);
    expect(Math.abs(mean((step) => z(step, name) ** 4) - kurtosis)).toBeLessThan(spread * error);
    expect(Math.abs(mean((step) => z(step, name) * z(step, other)))).toBeLessThan(error);
    expect(Math.abs(mean((step, k) => z(step, name) * z(drawn.at(k - 1), name)))).toBeLessThan(error);
  }
});

test("a draw depends on the seed and the run, and not on the count of runs or on other draws", async () => {
  const draws = async (cards, options) => (await sample(deck(cards), options)).analyses.map(({ step }) => step.c);
  const few = await draws(".param c={aunif(5, 3)}", { runs: 3, seed: 9 });
  expect((await draws(RANDOM, { runs: 5, seed: 9 })).slice(0, 3)).toEqual(few);
  expect(await draws(RANDOM, { runs: 3, seed: 10 })).not.toEqual(few);
});

test("a draw on an element's card is reported under its name, and is the value used", async () => {
  const { analyses } = await run("R\nI1 0 a 1\nR1 a 0 {unif(1k, 0.1)}\n.mc 3\n.op\n");
  expect(analyses.map(({ step }) => step.run)).toEqual([1, 2, 3]);
  for (const op of analyses) expect(real(op, "v(a)")[0]).toBeCloseTo(op.step.r1, 6);
});

test("a failed run has an error in place of vectors, the others go on, and the status is 1", () => {
  const text = "R\nI1 0 a 1\nR1 a 0 1\nR2 a 0 {1 / g}\n.step param g list 0 -1 1\n.op\n";
  const { status, stdout, stderr } = lumispice(["run", "d.cir", "-f", "json"], folderWith({ "d.cir": text }));
  const [refused, singular, good] = JSON.parse(stdout).analyses;
  expect(status).toBe(1);
  for (const failed of [refused, singular])
    expect([typeof failed.error, failed.vectors]).toEqual(["string", undefined]);
  expect(good.vectors["v(a)"][0]).toBeCloseTo(0.5, 9);
  expect(stderr).toMatch(/g=0.*g=-1/s);
});

test("CSV has a row for each run, then the statistics of those rows", () => {
  const text = "R\nI1 0 a 1\nR1 a 0 {unif(1k, 0.1)}\n.mc 5\n.dc I1 0 1 1\n.meas dc top max v(a)\n";
  const { stdout } = lumispice(["run", "d.cir", "-f", "csv"], folderWith({ "d.cir": text }));
  const [[heading, ...rows], statistics] = stdout
    .trim()
    .split("\n\n")
    .map((block) => block.split("\n").map((line) => line.split(",")));
  expect(heading).toEqual(["run", "r1", "top"]);
  const tops = rows.map((row) => Number(row[2])).sort((a, b) => a - b);
  const mean = tops.reduce((a, b) => a + b) / 5;
  const deviation = Math.hypot(...tops.map((top) => top - mean)) / 2;
  const expected = [5, mean, deviation, tops[0], tops[2], tops[4]].map((value) => expect.closeTo(value, 8));
  expect(
    statistics
      .find(([name]) => name === "top")
      .slice(1)
      .map(Number),
  ).toEqual(expected);
});

test.each([".func tol(x) {agauss(x, 100, 1)}", ".param tol(x)={agauss(x, 100, 1)}"])(
  "%s draws for each card that calls it, as if it were written there",
  (definition) => {
    const deck = (value) => `Test\n${definition}\nI1 0 a 1\nR1 a b {${value}}\nR2 b 0 {${value}}\n.mc 3\n.op`;
    const { analyses } = simulate(deck("tol(1k)"));
    expect(new Set(analyses.flatMap(({ step }) => [step.r1, step.r2])).size).toBe(6);
    expect(analyses).toEqual(simulate(deck("agauss(1k, 100, 1)")).analyses);
  },
);
