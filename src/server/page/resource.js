// @ts-check
// The resource view: the triples from and to one IRI.

import { byId, counted, element, fill } from "./dom.js";
import { select } from "./endpoint.js";
import { explainable } from "./explanation.js";
import { readBlankNodes, speller } from "./expressions.js";
import { find } from "./find.js";
import { compareNames, readLabels } from "./labels.js";
import { address, go, outsideLink, resourceLink } from "./links.js";
import { INFERRED_GRAPH, OWL, RDF, RDFS, iriText, namedNode, tripleText } from "./terms.js";

/** @import { Child } from "./dom.js" */
/** @import { Namer } from "./labels.js" */
/** @import { Term, Triple } from "./terms.js" */
/** @typedef {{ predicate: Term, other: Term, isInferred: boolean, triple: Triple }} Edge */

const FIRST_LIMIT = 200;
const LAST_LIMIT = 5000;
/** What says most about a resource comes first. */
const LEADING = [`${RDFS}label`, `${RDFS}comment`, `${RDF}type`, `${OWL}equivalentClass`, `${RDFS}subClassOf`];

const input = byId("find", HTMLInputElement);

byId("find-form", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  go(address("resource", { find: input.value.trim() }));
};

/** @param {URLSearchParams} parameters */
export function showResource(parameters) {
  const iri = parameters.get("iri");
  const limit = Math.min(Math.max(parseInt(parameters.get("limit") ?? "") || 0, FIRST_LIMIT), LAST_LIMIT);
  input.value = parameters.get("find") ?? "";
  fill(byId("resource", HTMLElement), (signal) => (iri ? describe(iri, limit, signal) : find(input.value, signal)));
}

/**
 * One more than the limit, to tell whether there are more.
 * @param {string} iri
 * @param {"outgoing" | "incoming"} direction
 * @param {number} limit
 * @param {AbortSignal} signal
 * @returns {Promise<Edge[]>}
 */
async function readEdges(iri, direction, limit, signal) {
  const isOutgoing = direction === "outgoing";
  const pattern = isOutgoing ? `${iriText(iri)} ?predicate ?other` : `?other ?predicate ${iriText(iri)}`;
  const rows = await select(
    `SELECT ?predicate ?other (EXISTS { GRAPH ${INFERRED_GRAPH} { ${pattern} } } AS ?inferred) {
      { SELECT ?predicate ?other { ${pattern} } LIMIT ${limit + 1} }
    }`,
    signal,
  );
  return rows.map(({ predicate, other, inferred }) => ({
    predicate,
    other,
    isInferred: inferred.value === "true",
    triple: isOutgoing ? [namedNode(iri), predicate, other] : [other, predicate, namedNode(iri)],
  }));
}

/** @param {string} iri @param {number} limit @param {AbortSignal} signal */
async function describe(iri, limit, signal) {
  const [outgoing, incoming, blankNodes] = await Promise.all([
    readEdges(iri, "outgoing", limit, signal),
    readEdges(iri, "incoming", limit, signal),
    readBlankNodes(iri, limit, signal),
  ]);
  const mentioned = [...outgoing, ...incoming].flatMap((edge) => edge.triple);
  const nameOf = await readLabels([...mentioned, ...blankNodes.flatMap(Object.values)], signal);
  const spell = speller(blankNodes, nameOf);

  const section = (/** @type {string} */ title, /** @type {Edge[]} */ edges, /** @type {boolean} */ isIncoming) => {
    if (edges.length === 0) return null;
    const shown = edges.slice(0, limit);
    const inferred = shown.filter((edge) => edge.isInferred).length;
    const total = (edges.length > limit ? "The first " : "") + counted(shown.length, "triple");
    const tally = element("small", {}, `${total}, ${inferred.toLocaleString("en")} inferred`);
    const groups = [...Map.groupBy(sorted(shown, nameOf), (edge) => edge.predicate.value)].map(([predicate, group]) => {
      const term = element("dt", isIncoming ? "incoming" : "", resourceLink(predicate, nameOf));
      return element("div", {}, term, ...group.map((edge) => value(edge, spell(edge.other))));
    });
    const heading = element("h2", {}, `${title} `, tally);
    const list = element("dl", "card triples", ...groups);
    return element("section", {}, heading, list, edges.length > limit && moreNote(iri, limit));
  };
  return [
    element("h1", { dir: "auto" }, nameOf(iri)),
    element("p", "iri quiet", outsideLink(iri)),
    mentioned.length === 0 && element("p", "notice", "No triple has this as its subject or object."),
    section("Outgoing", outgoing, false),
    section("Incoming", incoming, true),
  ];
}

/** For each predicate, the asserted come before the inferred. @param {Edge[]} edges @param {Namer} nameOf */
function sorted(edges, nameOf) {
  const place = (/** @type {Edge} */ edge) => [...LEADING, edge.predicate.value].indexOf(edge.predicate.value);
  const name = (/** @type {Term} */ term) => (term.type === "uri" ? nameOf(term.value) : term.value);
  return edges.toSorted(
    (one, other) =>
      place(one) - place(other) ||
      compareNames(name(one.predicate), name(other.predicate)) ||
      Number(one.isInferred) - Number(other.isInferred) ||
      compareNames(other.other.type, one.other.type) ||
      compareNames(name(one.other), name(other.other)),
  );
}

/** @param {Edge} edge @param {Child} spelt */
function value(edge, spelt) {
  if (!edge.isInferred) return element("dd", "asserted", spelt);
  return element("dd", "inferred", explainable(spelt, "inferred · why?", { triple: tripleText(edge.triple) }));
}

/** @param {string} iri @param {number} limit */
function moreNote(iri, limit) {
  const href = address("resource", { iri, limit: String(5 * limit) });
  const next = limit < LAST_LIMIT ? element("a", { href }, "Show more") : "A query lists them all.";
  return element("p", "more quiet", `There are more than these ${limit.toLocaleString("en")}. `, next);
}
