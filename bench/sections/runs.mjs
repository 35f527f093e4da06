import { inProject, lumispice, median, show, weigh, withDeck } from "../measure.mjs";

export const title = "peak resident memory of a Monte Carlo that keeps only its measures, two threads, median of 3";

const study = (runs) => `Diode
.include "${inProject("netlists/paper.lib")}"
.mc ${runs}
V1 a 0 0
R1 a b {gauss(100, 0.1, 3)}
D1 b 0 rect
.dc V1 0.6 0.8 0.2
.meas dc drop max v(b)
`;

const peakMegabytes = (deck, format) =>
  weigh(lumispice("run", deck, "--measures-only", "--jobs", "2", "-f", format)).megabytes;

export function run() {
  const rows = ["csv", "summary"].map((format) => {
    const peak = (deck) => median([1, 2, 3].map(() => peakMegabytes(deck, format)));
    const [few, many] = [1000, 10_000].map((runs) => withDeck(study(runs), peak));
    return {
      format,
      "1,000 runs, MB": few.toFixed(0),
      "10,000 runs, MB": many.toFixed(0),
      ratio: (many / few).toFixed(2),
    };
  });
  show(rows);
}
