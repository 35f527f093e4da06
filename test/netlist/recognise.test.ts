import { expect, test } from "vitest";
import { plan, refusal } from "./read.js";

const deck = (card) => `V1 in 0 1\nR1 in out 1k\nR2 out 0 1k\n.param load=2k\n.model clamp d\n${card} part`;

test.each([
  ["a key", "-----BEGIN MADE-UP KEY-----\nMIIEhunter2AAA\n+hunter2BBB\n-----END MADE-UP KEY-----\n"],
  ["a public key", "ssh-ed25519 AAAAhunter2 someone@example.invalid"],
  ["a token", "hunter2\n"],
  ["a token that starts with a plus", "+hunter2/AbC=\n"],
  ["a pass phrase", "correct hunter2 battery staple"],
  ["a sentence", "the hunter2 is 1234"],
  ["a password file", "root:hunter2:0:0:root:/root:/bin/sh\ndaemon:x:1:1::/:/bin/false"],
  ["an .env file", "# keys\nDB_PASSWORD=hunter2\nexport TOKEN=hunter2\nRETRIES=3"],
  ["a .netrc file", "machine example.invalid login me password hunter2"],
  ["an INI file", "[default]\nkey_id = hunter2\nregion = x 1"],
  ["a configuration", "bind 127.0.0.1\nrequirepass hunter2\nlisten on port 6379"],
  ["a configuration that includes", ".include absent\nsecret = hunter2\nother = hunter2"],
  ["YAML", "user: me\npassword: hunter2 a 1\n"],
  ["JSON", '{\n  "password": "hunter2"\n}'],
  ["CSV", "name,password,pin,age\nu1,hunter2,x,4\ncarol,hunter2,1,5"],
  ["a card's number", "card hunter2 4111 1111 1111 1111"],
  ["a binary file", Uint8Array.from([0x7f, 0x45, 1, 0xff, ...Buffer.from("hunter2"), 10, 2, 3])],
])("%s is refused where it is included, and none of it is quoted", (_, part) => {
  for (const card of [".include", ".lib"]) {
    const { message, file, line } = refusal(deck(card), { files: { part, absent: "" } });
    expect([file, line]).toEqual(["deck.cir", 7]);
    expect(message).toMatch(/part does not look like a netlist.*part:\d/s);
    expect(message).not.toContain("hunter2");
  }
});

test("such a file is refused from within a real library too", () => {
  const { message } = refusal(deck(".include"), { files: { part: ".model a d\n.inc key", key: "hunter2" } });
  expect(message).toMatch(/^part:2:6: key does not look/);
});

test.each([
  "Rload out 0 load",
  "Rload out far 1k\nCfar far away 1p\nLfar away 0 1u",
  "Dclamp out far clamp",
  "Rfar out far {load}",
  "Rfar out far load",
  "Vsense out far",
  "Eamp far away in out 10\nRfar away 0 1",
  "Bsum far out V=v(in) + 1",
  "R3,out,far,1k",
  ".options reltol=1e-4",
  "* only a comment",
])("a file that holds only %j is read", (part) => {
  expect(plan(deck(".include"), { files: { part } }).circuit.unknowns.length).toBeGreaterThan(2);
});

test.each([
  ["R3 out", 1],
  ["Rload out 0 lod", 1],
  ["Dclamp in out clump", 1],
  [".modle a d", 1],
  ["My parts\nR3 out 0 1k", 1],
  ["R3 out 0 1k\nR4 out 0 1k\noops", 3],
  ["Made by\nsome vendor\nlong ago\n.model a d", 1],
  ["+ is=1e-14", 1],
  ["+ oops\n.model a d", 1],
])("the mistake in the library %j is shown with its line", (part, line) => {
  const error = refusal(deck(".include"), { files: { part } });
  expect([error.file, error.line]).toEqual(["part", line]);
  expect(error.message).toContain(`\n  ${part.split("\n")[line - 1]}\n`);
});
