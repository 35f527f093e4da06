import { expect, test } from "vitest";
import { reportOf, reportOfDeck, wave, written } from "./reports.js";

/** The cells of a vector's row in the summary: first, last, minimum, at, maximum, at. */
function row(report, name) {
  const line = written("summary", report)
    .split("\n")
    .find((text) => text.trim().startsWith(`${name} `));
  return line.trim().split(/ {2,}/).slice(1);
}
const over = (type, name, values) => {
  const axis = wave(values.length, (k) => k);
  return reportOf([{ type, vectors: { [type === "dc" ? "sweep" : "time"]: axis, [name]: Float64Array.from(values) } }]);
};

test("rounding reads 0 in the summary, and keeps its digits in CSV and JSON", () => {
  const report = over("tran", "v(light)", [-9.229e-59, -1e-46, 0.1, 1.455e-9]);
  expect(row(report, "v(light)").slice(0, 4)).toEqual(["0 W", "1.455 nW", "0 W", "0 s"]);
  for (const format of ["csv", "json"]) expect(written(format, report)).toContain("-9.229e-59");
});

test.each([
  ["a current at zero bias", "dc", "i(v1)", [3e-32, 1e-25, 1e-12, 1], "0 A"],
  ["a dark current beside amperes", "tran", "i(v1)", [2e-15, 2e-15, 50, 1], "2 fA"],
  ["a dark current across 50 Ω", "tran", "v(a)", [5e-14, 5e-14, 1, 1], "50 fV"],
  ["a signal that is tiny throughout", "tran", "i(v1)", [1e-25, 2e-25, 3e-25, 1e-25], "1e-25 A"],
])("the first value of %s", (_, type, name, values, expected) => {
  expect(row(over(type, name, values), name)[0]).toBe(expected);
});

test("the first point of an exponential curve stays, 30 decades below its last", () => {
  const report = reportOfDeck("V1 a 0 1\nB1 a 0 I=1e-31*exp(v(a)*ln(10))\n.dc V1 1 31 1");
  expect(row(report, "i(v1)").slice(0, 2)).toEqual(["-1e-30 A", "-1 A"]);
});

test("a sine that ends on a whole period ends on 0", () => {
  const report = reportOfDeck("V1 a 0 SIN(0 100 1k)\nR1 a 0 1\n.tran 10u 20m");
  expect([row(report, "v(a)")[1], row(report, "i(v1)")[1]]).toEqual(["0 V", "0 A"]);
});

test("an operating point and its measures keep what is small, in the summary and in the report", () => {
  const vectors = { "v(a)": Float64Array.of(5), "i(v1)": Float64Array.of(3e-24), "v(light)": Float64Array.of(-9e-59) };
  const report = reportOf([{ type: "op", vectors, measures: { dark: -9e-59 }, units: { dark: "W" } }]);
  expect(["i(v1)", "v(light)", "dark"].flatMap((name) => row(report, name))).toEqual(["3e-24 A", "0 W", "0 W"]);
  expect(written("html", report)).toMatch(/"3e-24 A".*"v\(light\)","0 W".*"dark","0 W"/);
});

test("a harmonic that is only rounding has no size and no phase", () => {
  const harmonics = { re: Float64Array.of(1e-17, 2, 3e-16), im: Float64Array.of(0, 0, -2e-16) };
  const report = reportOf([{ type: "four", vectors: { frequency: Float64Array.of(0, 1, 2), "v(a)": harmonics } }]);
  expect([row(report, "0"), row(report, "2")]).toEqual([
    ["0 Hz", "0 V"],
    ["2 Hz", "0 V", "0"],
  ]);
});
