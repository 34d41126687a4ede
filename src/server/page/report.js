// @ts-check
// The report view, and the line in the footer that sums it up.

import { byId, counted, element, fill, paged } from "./dom.js";
import { readJson, settings } from "./endpoint.js";
import { address } from "./links.js";

/** @import { Child } from "./dom.js" */
/**
 * @typedef {object} Report
 * @property {boolean | null} consistent
 * @property {boolean} complete
 * @property {number} input_triples
 * @property {number} inferred_triples
 * @property {{ axiom: string, reason: string }[]} skipped
 * @property {{ individuals: string[], axiom: string }[]} clashes
 * @property {number} clash_count
 * @property {string[]} warnings
 */

export function showState() {
  fill(byId("state", HTMLElement), async (signal) => {
    /** @type {Report} */
    const { consistent, complete, input_triples, inferred_triples } = await readJson("report", { signal });
    const parts = [
      consistent === null ? "No clash found" : consistent ? "Consistent" : "Inconsistent",
      complete ? "complete" : "incomplete",
      `${counted(input_triples, "triple")}, ${inferred_triples.toLocaleString("en")} inferred`,
      settings.read_only && "read-only",
    ];
    return [parts.filter(Boolean).join(" · ")];
  });
}

export function showReport() {
  fill(byId("report-view", HTMLElement), async (signal) => {
    /** @type {Report} */
    const report = await readJson("report", { signal });
    const code = (/** @type {string} */ text) => element("code", {}, text);
    const note = (/** @type {string} */ text) => element("div", "quiet", text);
    return [
      element("h1", {}, "Report"),
      element(
        "dl",
        "figures",
        consistency(report.consistent),
        report.complete
          ? figure("Complete", "Yes", "yes", "Every consequence has been found.")
          : figure("Complete", "No", "undecided", "What was inferred holds, and more may follow."),
        figure("Asserted", report.input_triples.toLocaleString("en"), "", "Triples that are reasoned over."),
        figure("Inferred", report.inferred_triples.toLocaleString("en"), "", "Triples that follow from them."),
      ),
      await section(
        "Clashes",
        report.clashes,
        ({ axiom, individuals }) => [code(axiom), note(individuals.join(", "))],
        report.clash_count,
      ),
      (await section("Skipped", report.skipped, ({ axiom, reason }) => [code(axiom), note(reason)])) ??
        note("Nothing was skipped."),
      await section("Warnings", report.warnings, (warning) => [warning]),
    ];
  });
}

/** @param {boolean | null} consistent */
function consistency(consistent) {
  if (consistent) return figure("Consistent", "Yes", "yes", "Nothing contradicts anything else.");
  if (consistent === null) return figure("Consistent", "Unknown", "undecided", "No clash was found. One may exist.");
  return figure("Consistent", "No", "no", element("a", { href: address("why", { inconsistency: "" }) }, "Why not?"));
}

/** @param {string} name @param {string} value @param {string} tone @param {Child} meaning */
function figure(name, value, tone, meaning) {
  const parts = [element("dt", {}, name), element("dd", `value ${tone}`, value), element("dd", "quiet", meaning)];
  return element("div", "card", ...parts);
}

/**
 * @template Entry
 * @param {string} title
 * @param {Entry[]} entries
 * @param {(entry: Entry) => Child[]} render
 * @param {number} count How many there are, listed or not.
 */
async function section(title, entries, render, count = entries.length) {
  if (entries.length === 0) return null;
  const list = element("ul", "card list");
  const more = await paged(list, entries, (page) => page.map((entry) => element("li", {}, ...render(entry))));
  const heading = element("h2", {}, `${title} `, element("small", {}, count.toLocaleString("en")));
  return element("section", {}, heading, list, more);
}
