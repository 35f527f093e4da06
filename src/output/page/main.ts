/** The script of the report's page. */

import { messages, section } from "./blocks.js";
import { contents } from "./contents.js";
import { element } from "./dom.js";
import { unpack } from "./unpack.js";

const { title, failures, warnings, sections } = unpack(document.getElementById("data")?.textContent ?? "");
const hint = "Drag across a plot to zoom, and double-click to go back. Click a name to hide its curve.";
const main = element(
  "main",
  "",
  ...messages("Failures", failures),
  ...messages("Warnings", warnings),
  ...sections.map(section),
);

document.body.append(
  element("header", "", element("p", "brand", "lumispice"), element("h1", "", title), element("p", "note hint", hint)),
  ...contents(main),
  main,
);
