import { afterEach, expect, test, vi } from "vitest";
import { fit, InputError, run, simulate } from "../../src/index.js";
import { Cursor } from "../../src/netlist/cursor.js";

afterEach(() => vi.restoreAllMocks());

const LIBRARY = `.param idle_a={2 * r} idle_b={idle_a + temper}
.func idle_f(x) {x * idle_b}
.material idle_stuff si taun={idle_f(1n)}
.model idle_layers pn width=1u length=1u layer idle_stuff t=1u nd=1e16
.model idle_d d is={agauss(1f, 0.1f, 1)}
.model idle_kin ako:idle_d n=2
.subckt idle_part p q
D1 p q idle_d
.ends
.subckt load p q
.param idle_inner=1
.model idle_local d
R1 p q {r}
.ends`;

/** Starts to count how often a card that nothing uses is looked at. The function that it returns gives the count. */
function countLooks() {
  const spy = vi.spyOn(Cursor.prototype, "place").mockClear();
  return () => spy.mock.contexts.filter(({ card }) => card.text.includes("idle_")).length;
}

function looksAtUnused(cards) {
  const count = countLooks();
  simulate(`Test\n${LIBRARY}\n.param r=1\nV1 a 0 {agauss(1, 1, 9)}\nX1 a 0 load\n${cards}`);
  return count();
}

test.each([
  [".step param r 1 N 1\n.op"],
  [".step temp 1 N 1\n.op"],
  [".mc N\n.op"],
  [".dc r 1 N 1"],
  [".step param r 1 N 1\n.control\nalter V1=2\nop\n.endc"],
])("definitions that nothing uses are read no more often for 9 runs than for 2: %j", (cards) => {
  const [few, many] = ["2", "9"].map((runs) => looksAtUnused(cards.replace("N", runs)));
  expect(few).toBeGreaterThan(0);
  expect(many).toBe(few);
});

const stepped = (cards) => `Test\n${cards}\nI1 0 a {k}\nRk a 0 1k\n.step param k list 1m 2m\n.op`;

test.each([
  ["a chain of parameters", ".param p={2*q} q=2\n.param\n+w = {p+1}\n.params u=1, z=w\nR1 a 0 z"],
  ["a function", ".param s=3\n.func F(x) {x*s}\n.param g(x)={f(x)+1}\nR1 a 0 'G(2)'"],
  ["a function that an operator calls", ".func pow(a,b) {a+b}\nR1 a 0 {2^5}"],
  ["a kind of a model", ".model 1N-4/x d is=1n\n.model kin+ ako:1n-4/X n=2\nD1 a 0\n+kin+"],
  [
    "a material's base",
    ".material one si\n.material two one\n.model m pn width=1m length=1m layer two t=1u nd=1e16\nD1 a 0 m",
  ],
  [
    "nested subcircuits",
    ".subckt out p\n.subckt in p params:w=1\nR1 p 0 {w*g}\n.ends\nX1 p in params:w=5\n.ends\n.param g=2\nX1 a out",
  ],
  ["a .global in an unused subcircuit", ".subckt idle p\n.global a\n.ends\n.subckt s\nR1 a 0 5\n.ends\nX1 s"],
  ["a branch that the first run does not take", ".model m d\n.param k=0 lim=1.5m\n.if (k > lim)\nD1 a 0 m\n.endif"],
  ["a name that a command builds", ".param p1=7\n.control\nforeach n 1\nalter Rk = p$n\nend\n.endc"],
])("each run of a study equals the lone run, with %s", (_, cards) => {
  const { analyses } = simulate(stepped(cards));
  expect(analyses).toHaveLength(2);
  for (const { step, vectors } of analyses) {
    const lone = simulate(stepped(`${cards}\n.param k=${step.k}`).replace(/\.step.*/, ""));
    expect(vectors).toEqual(lone.analyses[0].vectors);
  }
});

test("a parameter that is only set, and the draws of what nothing uses, stay", () => {
  const cards = `.param held=1\n.param spare={unif(1, 0.1)}\n.material stuff si taun={unif(1u, 0.1)}
.model m pn width={unif(1u, 0.1)} length=1u layer si t=1u nd=1e16\n.mc 1`;
  const [{ step }] = simulate(stepped(cards), { set: { held: 2 } }).analyses;
  expect(Object.keys(step)).toEqual(["k", "run", "spare", "stuff.taun", "m.width"]);
});

test("a mistake in what nothing uses is still refused, and a doubt is told once", async () => {
  await expect(run(stepped(".model m pn layer absent t=1u"))).rejects.toThrow(InputError);
  const doubts = ".model m d\n.model m d n=2\n.param gain=2\n.print op {gian * v(a)} v(a)";
  for (const cards of [doubts, `${doubts}\n.dc temp 0 1 1`]) {
    expect((await run(stepped(cards))).warnings).toEqual([
      expect.stringMatching(/model m is already defined/),
      expect.stringMatching(/Did you mean gain/),
    ]);
  }
});

test("what nothing uses is told of though the first run is refused", async () => {
  const { analyses, warnings } = await run(stepped(".model m d\n.model m d n=2\n.param idle={1 / (k - 1m)}"));
  expect(analyses.map(({ vectors }) => vectors["v(a)"][0])).toEqual([expect.closeTo(1, 6), expect.closeTo(2, 6)]);
  expect(warnings).toEqual([expect.stringMatching(/nothing uses.*Infinity/), expect.stringMatching(/already defined/)]);
});

test("a fit reads what nothing uses as often for two iterations as for one, and keeps its warning", async () => {
  const deck = `Test\n${LIBRARY}\n.model idle_d d\n.param r=1\nI1 0 a 1\nX1 a 0 load\n.op`;
  const residuals = ({ analyses }) => [analyses[0].vectors["v(a)"][0] ** 3 - 8];
  const looks = [];
  for (const maxIterations of [1, 2]) {
    const count = countLooks();
    const { result, values } = await fit(deck, { parameters: { r: { start: 1 } }, residuals, maxIterations });
    looks.push(count());
    expect(result).toEqual(simulate(deck, { set: values }));
    expect(result.warnings).toEqual([expect.stringMatching(/already defined/)]);
  }
  expect(looks[1]).toBe(looks[0]);
});
