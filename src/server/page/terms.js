// @ts-check
// RDF terms as text: escaped for the server, and shortened for people.

import { settings } from "./endpoint.js";

/**
 * A term of the SPARQL JSON results format.
 * @typedef {{ type: string, value: string, datatype?: string, "xml:lang"?: string, "its:dir"?: string }} Term
 */
/** @typedef {[Term, Term, Term]} Triple */

export const OWL = "http://www.w3.org/2002/07/owl#";
export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const RDFS = "http://www.w3.org/2000/01/rdf-schema#";
export const XSD = "http://www.w3.org/2001/XMLSchema#";
export const INFERRED_GRAPH = "<urn:oxowl:inferred>";

/** For the page's own queries, since the store may give these names to other namespaces. */
export const PROLOGUE = `PREFIX owl: <${OWL}> PREFIX rdf: <${RDF}> PREFIX rdfs: <${RDFS}>`;

/** @param {string} iri @returns {Term} */
export function namedNode(iri) {
  return { type: "uri", value: iri };
}

/** Percent-encodes what would end the IRI or start an escape. @param {string} iri */
export function iriText(iri) {
  return `<${iri.replace(/[\0- <>"{}|^`\\]/g, encodeURIComponent)}>`;
}

/** JSON's escapes are all valid in SPARQL and N-Triples. @param {string} text */
export function stringText(text) {
  return JSON.stringify(text);
}

/** In N-Triples. @param {Term} term */
function termText(term) {
  if (term.type === "uri") return iriText(term.value);
  if (term.type === "bnode") return `_:${term.value}`;
  if (term.type === "triple") return term.value;
  if (term["xml:lang"]) return stringText(term.value) + languageText(term);
  return stringText(term.value) + (term.datatype ? `^^${iriText(term.datatype)}` : "");
}

/** A literal's language tag, with its base direction. @param {Term} term */
export function languageText(term) {
  return `@${term["xml:lang"]}${term["its:dir"] ? `--${term["its:dir"]}` : ""}`;
}

/** Reads SPARQL JSON results. A triple term gets its N-Triples text as its value. @param {string} text */
export function parseResults(text) {
  return JSON.parse(text, (_, item) => {
    if (item?.type !== "triple") return item;
    const { subject, predicate, object } = item.value;
    return { type: "triple", value: `<<( ${[subject, predicate, object].map(termText).join(" ")} )>>` };
  });
}

/** @param {Triple} triple */
export function tripleText(triple) {
  return `${triple.map(termText).join(" ")} .`;
}

/** Reads N-Triples as the server writes them. @param {string} text @returns {Term[][]} */
export function parseTriples(text) {
  const TERM = /(<<\(.*\)>>)|<([^>]*)>|_:(\S+)|("(?:[^"\\]|\\.)*")(?:@(\S+)|\^\^<([^>]*)>)?/g;
  const parseTerm = (/** @type {string[]} */ [, triple, iri, label, quoted, language, datatype]) => {
    if (triple) return { type: "triple", value: triple };
    if (quoted) return { type: "literal", value: JSON.parse(quoted), "xml:lang": language, datatype };
    return label ? { type: "bnode", value: label } : namedNode(iri);
  };
  return text.split("\n").filter(Boolean).map((line) => [...line.matchAll(TERM)].map(parseTerm));
}

/** The shortest one that the store's prefixes allow, if any. @param {string} iri */
export function prefixedName(iri) {
  return Object.entries(settings.prefixes)
    .filter(([, namespace]) => iri.startsWith(namespace) && /^[^/#?]+$/.test(iri.slice(namespace.length)))
    .map(([prefix, namespace]) => `${prefix}:${iri.slice(namespace.length)}`)
    .sort((one, other) => one.length - other.length)
    .at(0);
}

/** @param {string} iri */
export function isBuiltIn(iri) {
  return [OWL, RDF, RDFS, XSD].some((namespace) => iri.startsWith(namespace));
}

/** What to call a resource that has no label. @param {string} iri */
export function shortName(iri) {
  return (isBuiltIn(iri) && prefixedName(iri)) || iri.match(/[/#]([^/#]+)$/)?.[1] || iri;
}
