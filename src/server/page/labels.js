// @ts-check
// What resources are called.

import { select } from "./endpoint.js";
import { PROLOGUE, iriText, shortName } from "./terms.js";

/** @import { Term } from "./terms.js" */
/** @typedef {(iri: string) => string} Namer */

const LANGUAGES = [...navigator.languages.map(primarySubtag), "", "en"];

/** @param {string} tag */
function primarySubtag(tag) {
  return tag.split("-")[0].toLowerCase();
}

/** Lower is better. @param {Term} label */
function rank(label) {
  const position = LANGUAGES.indexOf(primarySubtag(label["xml:lang"] ?? ""));
  return position < 0 ? LANGUAGES.length : position;
}

/**
 * Looks up the labels of these terms, in the reader's language where there is a choice.
 * @param {Term[]} terms
 * @param {AbortSignal} [signal]
 * @returns {Promise<Namer>}
 */
export async function readLabels(terms, signal) {
  const iris = new Set(terms.filter((term) => term.type === "uri").map((term) => iriText(term.value)));
  const rows = await select(
    `${PROLOGUE} SELECT ?resource ?label {
      VALUES ?resource { ${[...iris].join(" ")} }
      ?resource rdfs:label ?label FILTER isLiteral(?label)
    } ORDER BY ?label`,
    signal,
  );
  /** @type {Map<string, Term>} */
  const best = new Map();
  for (const { resource, label } of rows) {
    // A label in a foreign language says more than `C0042`, and less than `IceCream`.
    if (rank(label) === LANGUAGES.length && !/\d/.test(shortName(resource.value))) continue;
    const known = best.get(resource.value);
    if (!known || rank(label) < rank(known)) best.set(resource.value, label);
  }
  return (iri) => best.get(iri)?.value.trim() || shortName(iri);
}

export const compareNames = new Intl.Collator(undefined, { numeric: true }).compare;
