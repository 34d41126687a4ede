// @ts-check
// Blank nodes, spelt out: class expressions in Manchester syntax, and others by their properties.

import { element, fragment, joined } from "./dom.js";
import { select } from "./endpoint.js";
import { termElement } from "./links.js";
import { OWL, PROLOGUE, RDF, iriText } from "./terms.js";

/** @import { Child } from "./dom.js" */
/** @import { Row } from "./endpoint.js" */
/** @import { Namer } from "./labels.js" */
/** @import { Term } from "./terms.js" */

/** Lists and expressions can be cyclic or share parts, so each gets only so many blank nodes. */
const MAX_NODES = 60;
const MAX_PROPERTIES = 5;

const RESTRICTIONS = Object.entries({
  someValuesFrom: "some",
  allValuesFrom: "only",
  someAllValuesFrom: "someall",
  hasValue: "value",
  cardinality: "exactly",
  minCardinality: "min",
  maxCardinality: "max",
  qualifiedCardinality: "exactly",
  minQualifiedCardinality: "min",
  maxQualifiedCardinality: "max",
});
const CONNECTIVES = Object.entries({ intersectionOf: "and", unionOf: "or" });
const OPERATORS = Object.entries({ complementOf: "not", datatypeComplementOf: "not", inverseOf: "inverse" });
const PARTS = `rdf:first | rdf:rest | owl:onProperty | owl:someValuesFrom | owl:allValuesFrom | owl:someAllValuesFrom
  | owl:onClass | owl:onDataRange | owl:intersectionOf | owl:unionOf | owl:oneOf | owl:complementOf
  | owl:datatypeComplementOf | owl:withRestrictions | owl:members | owl:distinctMembers`;

/**
 * The triples of the blank nodes next to a resource, and of their parts. A query cannot name a blank node.
 * @param {string} iri
 * @param {number} limit
 * @param {AbortSignal} signal
 */
export function readBlankNodes(iri, limit, signal) {
  const near = (/** @type {string} */ pattern) =>
    `{ SELECT DISTINCT ?near { ${pattern} FILTER isBlank(?near) } LIMIT ${limit} }`;
  return select(
    `${PROLOGUE} SELECT DISTINCT ?node ?predicate ?object {
      ${near(`${iriText(iri)} ?link ?near`)} UNION ${near(`?near ?link ${iriText(iri)}`)}
      LATERAL { ?near (${PARTS})* ?node FILTER isBlank(?node) }
      LATERAL { ?node ?predicate ?object }
    } LIMIT ${25 * limit}`,
    signal,
    "none",
  );
}

/**
 * @param {Row[]} rows From {@link readBlankNodes}.
 * @param {Namer} nameOf
 * @returns {(term: Term) => Child}
 */
export function speller(rows, nameOf) {
  const byNode = Map.groupBy(rows, (row) => row.node.value);
  const rowsOf = (/** @type {Term} */ term) => (term.type === "bnode" && byNode.get(term.value)) || [];
  const valueOf = (/** @type {Term} */ term, /** @type {string} */ predicate) =>
    rowsOf(term).find((row) => row.predicate.value === predicate)?.object;
  const keyword = (/** @type {string} */ word) => element("span", "keyword", word);
  let nodesLeft = 0;

  /** @param {Term} list */
  function members(list) {
    /** @type {Child[]} */
    const spelt = [];
    for (let cell = /** @type {Term | undefined} */ (list); cell && cell.value !== `${RDF}nil`; nodesLeft--) {
      const first = valueOf(cell, `${RDF}first`);
      if (!first || nodesLeft <= 0) return [...spelt, "…"];
      spelt.push(spell(first, true));
      cell = valueOf(cell, `${RDF}rest`);
    }
    return spelt;
  }

  /** @param {Term} node @returns {Child[] | undefined} */
  function expression(node) {
    const property = valueOf(node, `${OWL}onProperty`);
    for (const [name, word] of RESTRICTIONS) {
      const filler = valueOf(node, OWL + name);
      if (!property || !filler) continue;
      const range = valueOf(node, `${OWL}onClass`) ?? valueOf(node, `${OWL}onDataRange`);
      const operand = /cardinality/i.test(name) ? filler.value : spell(filler, true);
      return [spell(property, true), keyword(` ${word} `), operand, range && fragment([" ", spell(range, true)])];
    }
    for (const [name, word] of CONNECTIVES) {
      const list = valueOf(node, OWL + name);
      if (list) return [joined(members(list), () => keyword(` ${word} `))];
    }
    for (const [name, word] of OPERATORS) {
      const operand = valueOf(node, OWL + name);
      if (operand) return [keyword(`${word} `), spell(operand, true)];
    }
    return undefined;
  }

  /** @param {Term} term @param {boolean} isOperand @returns {Child} */
  function spell(term, isOperand) {
    if (rowsOf(term).length === 0) return termElement(term, nameOf);
    if (nodesLeft-- <= 0) return "…";
    const parts = expression(term);
    if (parts) return fragment([isOperand && "(", ...parts, isOperand && ")"]);
    const individuals = valueOf(term, `${OWL}oneOf`);
    if (individuals) return fragment(["{", joined(members(individuals), () => ", "), "}"]);
    if (valueOf(term, `${RDF}first`)) return fragment(["(", joined(members(term), () => ", "), ")"]);
    const properties = rowsOf(term)
      .slice(0, MAX_PROPERTIES)
      .map(({ predicate, object }) => fragment([termElement(predicate, nameOf), " ", spell(object, true)]));
    return fragment(["[ ", joined(properties, () => "; "), rowsOf(term).length > MAX_PROPERTIES && "; …", " ]"]);
  }

  return (term) => {
    nodesLeft = MAX_NODES;
    return spell(term, false);
  };
}
