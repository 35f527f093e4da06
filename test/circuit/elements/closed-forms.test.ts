import { describe, expect, test } from "vitest";
import { simulate } from "../../../src/index.js";
import { at, expectNear } from "../../solve.js";
import { signals } from "./signals.js";

const op = (cards, name = "v(o)") => signals(`${cards}\n.op`)(name)[0];
const probe = (cards) => {
  const read = signals(cards);
  return (name, time) => at(read("time"), read(name), time);
};

describe("at rest", () => {
  test.each([
    ["F follows a source that comes later", "F1 0 o Vs 3\nR1 o 0 2\nVs a 0 1\nR2 a 0 1", -6],
    ["H follows it too", "H1 o 0 Vs 3\nVs a 0 1\nR2 a 0 1", -3],
    ["POLY orders its terms as SPICE does", "Va a 0 2\nVb b 0 3\nE1 o 0 poly(2) (a,0) (b,0) 1 2 3 4 5 6 7 8", 266],
    ["a cube in POLY keeps its sign", "Va a 0 -2\nE1 o 0 poly(1) a 0 0 0 0 1", -8],
    ["TABLE interpolates", "Va a 0 2\nE1 o 0 table {v(a)} = (0,0) (1,1) (3,5)", 3],
    ["TABLE is level beyond its ends", "Va a 0 9\nG1 0 o table {v(a)} (0,0) (3,5) m=2\nR1 o 0 1", 10],
    ["a table's inputs may fall", "Va a 0 2\nB1 o 0 v=table(v(a), 3,5, 1,1, 0,0)", 3],
    ["limit clamps", "Va a 0 9\nE1 o 0 value={limit(v(a), -1, 2)}", 2],
    ["temperature, scale and m act on R", "I1 0 o 1\nR1 o 0 10 tc=0.01,0.001 temp=37 scale=3 m=2", 18],
    ["a model gives a sheet resistance", "I1 0 o 1\nR1 o 0 sheet l=10u w=2u\n.model sheet r rsh=7", 35],
    ["m multiplies a current source", "I1 0 o 1 m=3\nR1 o 0 2", 6],
    ["a resistance may follow a voltage", "I1 0 o 2\nR1 o 0 r={1 + v(o) / 4}", 4],
    ["a switch inside its band starts as told", "Vc c 0 1\nI1 0 o 1\nS1 o 0 c 0 s on\n.model s sw vt=1 vh=.5 ron=3", 3],
    ["a smooth switch is halfway in ln R", "Vc c 0 .5\nI1 0 o 1\nS1 o 0 c 0 s\n.model s vswitch ron=1 roff=100", 10],
    ["a line is a wire", "V1 a 0 3\nR1 a b 1\nT1 b 0 o 0 z0=50 td=1n\nR2 o 0 2", 2],
    ["log(0) and 0/0 on the way do no harm", "Va a 0 2\nB1 o 0 v=log(v(a)) * v(a) / v(a)", Math.LN2],
    ["erfc is right in its tail", "V1 o 0 {1e5 * erfc(3)}", 2.209049699858544],
  ])("%s", (_claim, cards, want) => expectNear(op(cards), want, 1e-6));

  test("an exponential that is driven hard settles on its law", () => {
    const v = op("V1 a 0 100\nR1 a o 1\nB1 o 0 i=1e-14*(exp(v(o)/25m)-1)");
    expectNear(1e-14 * Math.exp(v / 0.025), 100 - v, 1e-6);
  });

  test("a formula with no value at the answer gets a warning", () => {
    const { warnings } = simulate("Test\nVa a 0 -1\nB1 o 0 v=sqrt(v(a))\n.op");
    expect(warnings.join()).toContain("the formula of b1 is NaN");
  });

  test.each([
    ["E1 o 0 laplace {v(a)} = {1/s}", "LAPLACE form is not supported"],
    ["F1 o 0 vx 1", "there is no element vx"],
    ["L1 o 0 1\nK1 L1 L2 1", "there is no inductor l2"],
  ])("%s is refused by name", (cards, message) => expect(() => op(cards)).toThrow(message));
});

describe("in time", () => {
  test.each([
    "u(time-0.5m)*u(0.500001m-time)",
    "time > 0.5m & time < 0.500001m",
    "table(time, 0.5m,0, 0.500001m,1, 0.500002m,0)",
    "(time - 0.1m*floor(time/0.1m) < 0.1n)",
    "exp(-((time-0.5m)/1n)^2)/sqrt(pi)",
    "(sin(2*pi*1k*time) > cos(pi*1u))",
  ])("the whole charge of the narrow pulse %s arrives", (pulse) => {
    expectNear(probe(`B1 0 o i=1m*(${pulse})\nC1 o 0 1p\n.tran 10u 0.99m uic`)("v(o)", 0.98e-3), 1, 5e-3);
  });

  test("a sine whose period divides the run is not stepped over", () => {
    const read = probe("B1 o 0 v=sin(2*pi*3meg*time)\n.tran 10u 0.1m");
    expectNear(read("v(o)", 50e-6 + 1 / 12e6), 1, 5e-3);
  });

  test("ddt and idt differentiate and integrate", () => {
    const read = probe("V1 a 0 sin(0 1 1k)\nB1 d 0 v=ddt(v(a))\nB2 s 0 v=idt(v(a), 1m)\n.tran 10u 2m");
    expectNear(read("v(d)", 1e-3), 2e3 * Math.PI, 5e-3);
    expectNear(read("v(s)", 0.5e-3), 1e-3 + 1e-3 / Math.PI, 5e-3);
  });

  test("a capacitance that varies obeys i = C(v) dv/dt", () => {
    expectNear(probe("I1 0 o 1m\nC1 o 0 c={1u*(1+v(o))}\n.tran 10u 5m uic")("v(o)", 4e-3), 2, 5e-3);
  });

  test("a mismatched line climbs by its reflections", () => {
    const read = probe("V1 a 0 pulse(0 1 0 1p)\nR1 a b 150\nT1 b 0 o 0 z0=50 td=1n\n.tran 0.1n 20n");
    for (const n of [1, 2, 3, 8]) expectNear(read("v(o)", (2 * n - 0.99) * 1e-9), 1 - 0.5 ** n, 1e-3);
  });

  test("a matched line delays a sine", () => {
    const read = probe("V1 a 0 sin(0 1 1g)\nT1 a 0 o 0 z0=50 td=3.3n\nR1 o 0 50\n.tran 0.1n 20n");
    for (let t = 4; t < 20; t += 0.37) expect(read("v(o)", t * 1e-9)).toBeCloseTo(Math.sin(2 * Math.PI * (t - 3.3)), 2);
  });

  test("a switch with hysteresis oscillates with the period of its RC", () => {
    const read = signals(
      "V1 a 0 5\nR1 a o 1k\nC1 o 0 1u\nS1 o 0 o 0 s\n.model s sw vt=2 vh=1 ron=10\n.tran 10u 10m uic",
    );
    const [time, v] = [read("time"), read("v(o)")];
    const falls = time.filter((_, k) => v[k - 1] > 2 && v[k] <= 2);
    const floor = 5 / 101;
    const period = 1e-3 * Math.LN2 + (1e-3 / 101) * Math.log((3 - floor) / (1 - floor));
    expectNear((falls[10] - falls[0]) / 10, period, 5e-3);
  });

  test("PWL repeats from r, after td", () => {
    const read = probe("V1 o 0 pwl(0 0 1m 1 2m 3 3m 1) r=1m td=0.5m\n.tran 10u 10m");
    expectNear(read("v(o)", 8.5e-3), 3, 1e-9);
    expectNear(read("v(o)", 9e-3), 2, 1e-9);
  });
});

describe.each([
  ["E1 o 0", "a 0", 2],
  ["G1 0 o", "a 0", 2],
  ["F1 0 o", "Va", -4],
  ["H1 o 0", "Va", -4],
])("%s with one coefficient", (element, control, input) => {
  const outcome = (law) => {
    const { analyses, warnings } = simulate(`Test\nVa a 0 2\nRa a 0 0.5\nRo o 0 1\n${element} ${law}\n.op`);
    return [analyses[0].vectors["v(o)"][0], warnings];
  };

  test("POLY(1) takes it as a gain, and warns that ngspice does not", () => {
    const warning = expect.stringMatching(/ngspice takes it as a constant.*0 3 for a gain, or 3 0 for a constant/s);
    expect(outcome(`POLY(1) ${control} 3`)).toEqual([3 * input, [warning]]);
  });

  test("the forms that have one meaning get no warning", () => {
    expect(outcome(`${control} 3`)).toEqual([3 * input, []]);
    expect(outcome(`POLY(1) ${control} 0 3`)).toEqual([3 * input, []]);
    expect(outcome(`POLY(1) ${control} 3 0`)).toEqual([3, []]);
    expect(outcome(`POLY(2) ${control} ${control} 3`)).toEqual([3, []]);
  });
});
