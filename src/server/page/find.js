// @ts-check
// Finds resources by IRI, prefixed name, or a part of their name or label.

import { element } from "./dom.js";
import { select, settings } from "./endpoint.js";
import { compareNames, readLabels } from "./labels.js";
import { address, resourceLink } from "./links.js";
import { PROLOGUE, stringText } from "./terms.js";

const LIMIT = 50;

/** The IRI that the text spells, if it does. @param {string} text */
function iriOf(text) {
  const [, prefix, rest] = text.match(/^([^\s:<]*):(\S*)$/) ?? [];
  if (rest !== undefined && Object.hasOwn(settings.prefixes, prefix)) return settings.prefixes[prefix] + rest;
  return text.match(/^<(\S+)>$/)?.[1] ?? text.match(/^(?:\w+:\/\/|urn:)\S+$/)?.[0];
}

/** @param {string} text @param {AbortSignal} signal */
export async function find(text, signal) {
  if (!text) return [element("p", "quiet", "Find a resource here, or follow a link from a result or a class.")];
  const iri = iriOf(text);
  if (iri) {
    location.replace(address("resource", { iri }));
    return [];
  }
  const needle = `LCASE(${stringText(text)})`;
  const rows = await select(
    `${PROLOGUE} SELECT DISTINCT ?resource {
      { ?resource rdfs:label ?label FILTER CONTAINS(LCASE(STR(?label)), ${needle}) } UNION {
        { SELECT DISTINCT ?resource { { ?resource ?p ?o } UNION { ?s ?p ?resource } FILTER isIRI(?resource) } }
        FILTER CONTAINS(LCASE(REPLACE(STR(?resource), "^.*[/#]", "")), ${needle})
      }
      FILTER isIRI(?resource)
    } LIMIT ${LIMIT + 1}`,
    signal,
    "none",
  );
  if (rows.length === 0) return [element("p", "notice", `No name or label contains “${text}”.`)];
  const found = rows.slice(0, LIMIT).map((row) => row.resource);
  const nameOf = await readLabels(found, signal);
  const items = found
    .map((term) => term.value)
    .sort((one, other) => compareNames(nameOf(one), nameOf(other)))
    .map((iri) => element("li", {}, resourceLink(iri, nameOf), element("div", "iri quiet", iri)));
  return [
    element("ul", "card list", ...items),
    rows.length > LIMIT && element("p", "more quiet", `There are more than these ${LIMIT}. Type more of the name.`),
  ];
}
