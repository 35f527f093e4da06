/** Our error and our estimate of it, on decks with an independent solver's values and on those with closed forms. */

import { readFileSync } from "node:fs";
import { run, simulate } from "../../src/index.js";
import reference from "../analysis/reference.json";

export const PAPER = "Test\n.include paper.lib\n";
const file = "netlists/test.cir";

export const analysisOf = (deck) => simulate(deck, { file }).analyses[0];
export const verified = (deck) => run(deck, { file, verify: true, jobs: 1 });
const deckOf = (name, cards = "") => readFileSync(`netlists/${name}.cir`, "utf8").replace("\n", `\n${cards}\n`);

function at(axis, values, x) {
  const found = axis.findIndex((point) => point >= x);
  const k = found < 0 ? axis.length - 1 : Math.max(found, 1);
  return values[k - 1] + ((values[k] - values[k - 1]) * (x - axis[k - 1])) / (axis[k] - axis[k - 1]);
}

/** For each vector of a reference deck: how far we are from each row, and that row's size. */
function misses({ vectors }, { headings, rows }) {
  return headings.flatMap((heading, k) => {
    if (k === 0 || heading.startsWith("im ")) return [];
    const name = heading.replace(/^re /, "");
    const parts = name === heading ? [vectors[name]] : [vectors[name].re, vectors[name].im];
    const points = rows.map((row) => ({
      miss: Math.hypot(...parts.map((part, j) => at(vectors[headings[0]], part, row[0]) - row[k + j])),
      size: Math.hypot(...parts.map((_, j) => row[k + j])),
    }));
    return { name, points };
  });
}

export const DC_DECKS = Object.keys(reference).filter((name) => reference[name].headings[0] === "sweep");
export const AC_DECKS = Object.keys(reference).filter((name) => reference[name].headings[0] === "frequency");

/** The largest error of any value of a reference deck, relative to that value or to the peak, as its rule says. */
export function worstError(name, accuracy) {
  const found = misses(analysisOf(deckOf(name, `.options accuracy=${accuracy}`)), reference[name]);
  const worst = ({ points }) => {
    const peak = reference[name].relativeTo === "peak" && Math.max(...points.map(({ size }) => size));
    return Math.max(...points.map(({ miss, size }) => miss / (peak || size)));
  };
  return Math.max(...found.map(worst));
}

const Q = 1.602176634e-19;
const bar = (shape, nodes) => `${PAPER}.model bar pn width=100u length=100u ${nodes}
+ layer bulk t=100u nd={1e18 * (${shape})}\nD1 a 0 bar\n`;
/** The resistance of that bar, where `mean` is the mean of 1 / shape. */
const resistance = (mean) => (1e-2 * mean) / (Q * 1e18 * 1000 * 1e-4);
const SHAPES = [
  ["exp(3 * x / t)", (1 - Math.exp(-3)) / 3],
  ["1 + 9 * x / t", Math.log(10) / 9],
  ["1 + 25 * (x / t)^2", Math.atan(5) / 5],
];
const sineThrough = (tau) => (t) => (Math.sin(t) - tau * Math.cos(t) + tau * Math.exp(-t / tau)) / (1 + tau * tau);
const SINE = `V1 in 0 SIN(0 1 ${0.5 / Math.PI})`;

/** A name, a deck, a vector, and its exact value along the axis. */
const CLOSED_FORMS = [
  ...SHAPES.flatMap(([shape, mean], k) =>
    ["", "nodes=11", "nodes=41"].map((nodes) => [
      `graded bar ${k + 1} ${nodes}`,
      `${bar(shape, nodes)}V1 a 0 0\n.dc V1 0 10u 5u`,
      "i(v1)",
      (voltage) => -voltage / resistance(mean),
    ]),
  ),
  ...[0.1, 1, 10].map((tau) => [
    `RC of ${tau} s`,
    `RC\n${SINE}\nR1 in out ${tau}\nC1 out 0 1\n.tran 0.1 30`,
    "v(out)",
    sineThrough(tau),
  ]),
  ...[0.02, 0.3].map((damping) => {
    const omega = Math.sqrt(1 - damping ** 2);
    return [
      `RLC damped by ${damping}`,
      `RLC\nV1 in 0 1\nR1 in m ${2 * damping}\nL1 m out 1\nC1 out 0 1\n.tran 0.1 60 uic`,
      "v(out)",
      (t) => 1 - Math.exp(-damping * t) * (Math.cos(omega * t) + (damping / omega) * Math.sin(omega * t)),
    ];
  }),
  [
    "graded bar and capacitor",
    `${bar(SHAPES[0][0], "nodes=11")}${SINE.replace("0 1 ", "0 10u ")}\nC1 in a 5\n.options vntol=1p\n.tran 0.1 30`,
    "v(a)",
    (t) => 1e-5 * (Math.sin(t) - sineThrough(5 * resistance(SHAPES[0][1]))(t)),
  ],
];

/** The true and the estimated error of each vector, and the vector's peak. */
export async function estimates() {
  const cases = [];
  for (const deck of Object.keys(reference)) {
    const [analysis] = (await verified(deckOf(deck))).analyses;
    for (const { name, points } of misses(analysis, reference[deck])) {
      const [error, peak] = ["miss", "size"].map((key) => Math.max(...points.map((point) => point[key])));
      cases.push({ deck, name, error, peak, estimate: analysis.errors[name] });
    }
  }
  for (const [deck, text, name, exact] of CLOSED_FORMS) {
    const [{ vectors, errors }] = (await verified(text)).analyses;
    const truth = (vectors.time ?? vectors.sweep).map(exact);
    const error = Math.max(...truth.map((value, k) => Math.abs(vectors[name][k] - value)));
    cases.push({ deck, name, error, peak: Math.max(...truth.map(Math.abs)), estimate: errors[name] });
  }
  return cases;
}
