import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, execute, folderWith, isInstalled, lumispice } from "../command.js";

const EVIL = "\x1b]0;x\x07\x08\x7f\x9b\u202e\u2067";
const NAME = EVIL.replace(";", "");
const controlsIn = (text) => text.replace(/[\t\n]/g, "").match(/[\p{Cc}\p{Bidi_Control}]/gu) ?? [];

const DECK = `Title ${EVIL}
V1 a${NAME} 0 2
R${NAME} a${NAME} b 1k
R2 b 0 1k
C1 b island${NAME} 1n
.options odd${NAME}=1
.op
.dc V1 1 2 1
.meas dc top${NAME} max v(b)
`;

test.each(["summary", "table", "csv", "json", "raw --ascii", "html"])(
  "a deck's control characters reach neither the warnings nor -f %s",
  (format) => {
    const folder = folderWith({ [`d${NAME}.cir`]: DECK });
    const { status, stdout, stderr } = lumispice(["run", `d${NAME}.cir`, "-f", ...format.split(" ")], folder);
    expect([status, controlsIn(stdout), controlsIn(stderr)]).toEqual([0, [], []]);
    expect(stderr).toContain("island‹1b›");
    if (format !== "json") return;
    const { title, warnings, analyses } = JSON.parse(stdout);
    expect(controlsIn([title, ...warnings, ...Object.keys(analyses[0].vectors)].join())).toEqual([]);
    expect(analyses[0].vectors["v(b)"][0]).toBeCloseTo(1, 6);
  },
);

test.each([
  ["a wrong card", ["run", "wrong.cir"]],
  ["a failed analysis", ["run", `fails${NAME}.cir`]],
  ["a missing deck", ["run", EVIL]],
  ["an unknown command", [EVIL]],
  ["an unknown option", ["run", "d.cir", `--${EVIL}`]],
  ["a wrong setting", ["run", "d.cir", "--set", EVIL]],
  ["the name of an output", ["run", "d.cir", "-o", `${NAME}.csv`, "-o", "b.csv"]],
  ["an unknown material", ["materials", EVIL]],
  ["the title in a --resume folder", ["run", "d.cir", "--resume", "kept"]],
])("nor do those of %s", (_, args) => {
  const folder = folderWith({
    "d.cir": "t\nV1 a 0 1\nR1 a 0 1\n.op",
    "wrong.cir": `t\nR1 a 0 ${NAME}`,
    [`fails${NAME}.cir`]: "t\nR1 a 0 1\nB1 a 0 I={v(a)*v(a) + 1}\n.op",
    "kept/study.json": JSON.stringify({ format: "lumispice-study", version: 1, title: EVIL, deck: "other" }),
  });
  const { stdout, stderr } = lumispice(args, folder);
  expect(controlsIn(stdout + stderr)).toEqual([]);
  expect(stderr).toContain("‹9b›");
});

test.skipIf(process.platform !== "linux" || !isInstalled("script"))(
  "a binary raw file is made harmless on a terminal, and only there (needs script)",
  () => {
    // Each byte of this double is an escape.
    const volts = new Float64Array(new Uint8Array(8).fill(0x1b).buffer)[0];
    const folder = folderWith({ "d.cir": `t\nV1 a 0 ${volts}\nR1 a 0 1\n.op` });
    const call = `"${process.execPath}" "${COMMAND}" run d.cir -q -f raw -o - -o r.raw`;
    const { stdout } = execute("script", ["-qec", call, "/dev/null"], folder);
    expect(stdout).toContain("Binary:");
    expect(controlsIn(stdout.replaceAll("\r\n", "\n"))).toEqual([]);
    expect(readFileSync(join(folder, "r.raw"), "latin1")).toContain("\x1b".repeat(7));
  },
);
