// @ts-check
// The classes view: the hierarchy as a tree, whose levels are read when they are opened.

import { byId, counted, disclose, element, fill, joined, paged } from "./dom.js";
import { explainable } from "./explanation.js";
import { readDetails, readDirectSubclasses, readRoots, readUnsatisfiable } from "./hierarchy.js";
import { compareNames, readLabels } from "./labels.js";
import { resourceLink } from "./links.js";
import { OWL, RDFS, namedNode, tripleText } from "./terms.js";

/** @import { Details } from "./hierarchy.js" */
/** @import { Namer } from "./labels.js" */

/** With this few classes at the top, they start open. */
const FEW_ROOTS = 5;

export function showClasses() {
  fill(byId("classes-view", HTMLElement), async (signal) => {
    const [roots, unsatisfiable] = await Promise.all([readRoots(signal), readUnsatisfiable(signal)]);
    const tree = roots.length > 0 && (await level(roots, roots.length <= FEW_ROOTS, signal));
    return [
      element("h1", {}, "Classes"),
      tree ? element("div", "card tree", tree) : element("p", "notice", "There are no classes to show."),
      unsatisfiable.length > 0 && (await unsatisfiableSection(unsatisfiable, signal)),
    ];
  });
}

/** @param {string[]} iris @param {AbortSignal} signal */
async function named(iris, signal) {
  const nameOf = await readLabels(iris.map(namedNode), signal);
  return { nameOf, sorted: iris.toSorted((one, other) => compareNames(nameOf(one), nameOf(other))) };
}

/** @param {string[]} iris @param {boolean} isOpen @param {AbortSignal} signal */
async function level(iris, isOpen, signal) {
  const { nameOf, sorted } = await named(iris, signal);
  const list = element("ul");
  // Equivalent classes share the row of the first.
  const placed = new Set();
  const more = await paged(list, sorted, async (page) => {
    const detailsOf = await readDetails(page, signal);
    return page.map((iri) => {
      if (placed.has(iri)) return null;
      const details = detailsOf(iri);
      for (const equivalent of details.equivalents) placed.add(equivalent);
      return branch(iri, details, nameOf, isOpen);
    });
  });
  return element("div", {}, list, more);
}

/** @param {string} iri @param {Details} details @param {Namer} nameOf @param {boolean} isOpen */
function branch(iri, { instances, hasSubclasses, equivalents }, nameOf, isOpen) {
  const links = [iri, ...equivalents].map((name) => resourceLink(name, nameOf));
  const names = element("span", {}, joined(links, () => " ≡ "));
  const count = instances > 0 && element("small", {}, counted(instances, "instance"));
  const row = element("div", "branch", names, count);
  if (!hasSubclasses) return element("li", {}, row);
  const button = element("button", { className: "twisty", ariaLabel: `Subclasses of ${nameOf(iri)}` });
  const below = element("div", "below");
  row.prepend(button);
  const setOpen = disclose(button, below, () =>
    fill(below, async (signal) => [await level(await readDirectSubclasses(iri, signal), false, signal)]),
  );
  setOpen(isOpen);
  return element("li", {}, row, below);
}

/** @param {string[]} iris @param {AbortSignal} signal */
async function unsatisfiableSection(iris, signal) {
  const { nameOf, sorted } = await named(iris, signal);
  const item = (/** @type {string} */ iri) => {
    const triple = tripleText([namedNode(iri), namedNode(`${RDFS}subClassOf`), namedNode(`${OWL}Nothing`)]);
    return element("li", {}, explainable(resourceLink(iri, nameOf), "why?", { triple }));
  };
  const list = element("ul", "card list");
  const more = await paged(list, sorted, (page) => page.map(item));
  const heading = element("h2", {}, "Unsatisfiable ", element("small", {}, "These can have no instance"));
  return element("section", { id: "unsatisfiable" }, heading, list, more);
}
