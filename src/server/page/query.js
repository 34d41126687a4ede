// @ts-check
// The query view: the editor and its results.

import { announce, byId, counted, element, fill, paged } from "./dom.js";
import { createEditor } from "./editor.js";
import { query, settings, write } from "./endpoint.js";
import { EXAMPLES } from "./examples.js";
import { exactName, termElement } from "./links.js";
import { parseResults, parseTriples } from "./terms.js";

/** @import { Row } from "./endpoint.js" */
/** @import { Term } from "./terms.js" */

const results = byId("results", HTMLElement);
const stop = byId("stop", HTMLButtonElement);

/** @type {ReturnType<typeof createEditor> | undefined} */
let editor;

export function showQuery() {
  // The editor measures itself, which it cannot do while hidden.
  editor ??= setUp();
  editor.refresh();
}

function setUp() {
  const made = createEditor(byId("editor", HTMLElement), run);
  made.setValue(Object.values(EXAMPLES)[0]);
  const examples = byId("examples", HTMLSelectElement);
  examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
  examples.onchange = () => examples.value && made.setValue(EXAMPLES[examples.value]);
  made.on("change", () => {
    if (made.getValue() !== EXAMPLES[examples.value]) examples.value = "";
  });
  byId("query-form", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    run();
  };
  stop.onclick = () => {
    byId("run", HTMLElement).focus();
    show(async () => [summary("Stopped.")]);
  };
  return made;
}

function run() {
  const text = editor?.getValue() ?? "";
  const isUpdate = editor?.getQueryMode() === "update";
  // The parameter would outrank a choice that the text makes.
  const reasoning = /^\s*#\s*reasoning:/.test(text) ? "" : settings.reasoning;
  show(async (signal) => {
    if (!isUpdate) return answer(text, reasoning, signal);
    await write("update", new URLSearchParams({ update: text, reasoning }), signal);
    return [summary("The update is done.")];
  });
}

/** @param {Parameters<typeof fill>[1]} make */
async function show(make) {
  stop.hidden = false;
  await fill(results, make);
  stop.hidden = !results.ariaBusy;
}

/** @param {string} text */
function summary(text) {
  announce(text);
  return element("p", "summary quiet", text);
}

/** @param {string} text @param {string} reasoning @param {AbortSignal} signal */
async function answer(text, reasoning, signal) {
  const started = performance.now();
  const response = await query(text, signal, reasoning);
  const body = await response.text();
  const time = `in ${Math.round(performance.now() - started).toLocaleString("en")} ms`;
  if (!response.headers.get("Content-Type")?.includes("json")) {
    const triples = parseTriples(body);
    const columns = ["subject", "predicate", "object"];
    return [summary(`${counted(triples.length, "triple")} ${time}`), await table(columns, triples)];
  }
  /** @type {{ head: { vars: string[] }, results?: { bindings: Row[] }, boolean?: boolean }} */
  const { head, results, boolean } = parseResults(body);
  if (!results) return [summary(`Answered ${time}`), element("h2", {}, boolean ? "Yes" : "No")];
  const rows = results.bindings.map((row) => head.vars.map((name) => (Object.hasOwn(row, name) ? row[name] : null)));
  return [summary(`${counted(rows.length, "row")} ${time}`), await table(head.vars, rows)];
}

/** @param {string[]} columns @param {(Term | null)[][]} rows */
async function table(columns, rows) {
  if (rows.length === 0) return null;
  const cell = (/** @type {Term | null} */ term) => element("td", {}, term && termElement(term, exactName));
  const head = element("tr", {}, ...columns.map((name) => element("th", { scope: "col" }, name)));
  const body = element("tbody");
  const more = await paged(body, rows, (page) => page.map((row) => element("tr", {}, ...row.map(cell))));
  const scroller = element("div", "card scroller", element("table", {}, element("thead", {}, head), body));
  return element("div", {}, scroller, more);
}
