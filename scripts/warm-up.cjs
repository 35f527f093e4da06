// Runs the built command with the arguments given, and then prints its bytecode cache on descriptor 3.

const { writeFileSync } = require("node:fs");
const { createCache } = require("../dist/lumispice.cjs");

process.once("exit", () => writeFileSync(3, createCache()));
