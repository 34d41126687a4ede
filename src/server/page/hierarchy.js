// @ts-check
// The queries that read the class hierarchy, one level at a time.

import { select, settings } from "./endpoint.js";
import { PROLOGUE, iriText, isBuiltIn } from "./terms.js";

/** @typedef {{ instances: number, hasSubclasses: boolean, equivalents: string[] }} Details */

/** @param {string} variable */
const isNamed = (variable) => `FILTER (isIRI(${variable}) && ${variable} NOT IN (owl:Thing, owl:Nothing))`;

/** Rules out equivalent classes. Without reasoning, no class is its own subclass. */
const isNotBelow = (/** @type {string} */ upper, /** @type {string} */ lower) =>
  `FILTER (${upper} != ${lower} && NOT EXISTS { ${upper} rdfs:subClassOf ${lower} })`;

/** @param {string} variable */
const isSatisfiable = (variable) => `FILTER NOT EXISTS { ${variable} rdfs:subClassOf owl:Nothing }`;

/** @param {string} pattern @param {AbortSignal} signal */
async function readClasses(pattern, signal) {
  const rows = await select(`${PROLOGUE} SELECT DISTINCT ?class { ${pattern} ${isNamed("?class")} }`, signal);
  return rows.map((row) => row.class.value);
}

/** The classes with no named class above them. They need not be declared. @param {AbortSignal} signal */
export async function readRoots(signal) {
  // Reasoning puts every class below `owl:Thing`, which spares a pass over the whole closure.
  const inHierarchy =
    settings.reasoning === "none"
      ? "{ ?class rdfs:subClassOf ?other } UNION { ?other rdfs:subClassOf ?class }"
      : "{ ?class rdfs:subClassOf owl:Thing }";
  const isUsers = ["owl:", "rdf:", "rdfs:"].map((prefix) => `!STRSTARTS(STR(?upper), STR(${prefix}))`).join(" && ");
  const roots = await readClasses(
    `{ SELECT DISTINCT ?class {
      { ?class a owl:Class } UNION { ?class a rdfs:Class } UNION { ?instance a ?class } UNION ${inHierarchy}
      FILTER isIRI(?class)
    } }
    ${isSatisfiable("?class")}
    FILTER NOT EXISTS {
      ?class rdfs:subClassOf ?upper FILTER (isIRI(?upper) && ${isUsers}) ${isNotBelow("?upper", "?class")}
    }`,
    signal,
  );
  return roots.filter((iri) => !isBuiltIn(iri));
}

/** The hierarchy is closed, so these are the subclasses with none between. */
export function readDirectSubclasses(/** @type {string} */ iri, /** @type {AbortSignal} */ signal) {
  const parent = iriText(iri);
  return readClasses(
    `?class rdfs:subClassOf ${parent} ${isNotBelow(parent, "?class")} ${isSatisfiable("?class")}
    FILTER NOT EXISTS {
      ?class rdfs:subClassOf ?between ${isNamed("?between")}
      FILTER EXISTS { ?between rdfs:subClassOf ${parent} }
      ${isNotBelow("?between", "?class")} ${isNotBelow(parent, "?between")}
    }`,
    signal,
  );
}

/** @param {AbortSignal} signal */
export function readUnsatisfiable(signal) {
  return readClasses("?class rdfs:subClassOf owl:Nothing", signal);
}

/** @param {string[]} iris @param {AbortSignal} signal @returns {Promise<(iri: string) => Details>} */
export async function readDetails(iris, signal) {
  const values = `VALUES ?class { ${iris.map(iriText).join(" ")} }`;
  const rows = await select(
    `${PROLOGUE} SELECT ?class ?instances ?isParent ?equivalent {
      { SELECT ?class (COUNT(*) AS ?instances) { ${values} LATERAL { ?instance a ?class } } GROUP BY ?class }
      UNION {
        ${values} BIND (EXISTS {
          ?lower rdfs:subClassOf ?class ${isNamed("?lower")}
          ${isNotBelow("?class", "?lower")} ${isSatisfiable("?lower")}
        } AS ?isParent)
      } UNION {
        ${values} LATERAL { ?class rdfs:subClassOf ?equivalent } ${isNamed("?equivalent")}
        FILTER (?equivalent != ?class && EXISTS { ?equivalent rdfs:subClassOf ?class })
      }
    }`,
    signal,
  );
  const byClass = Map.groupBy(rows, (row) => row.class?.value);
  return (iri) => {
    const own = byClass.get(iri) ?? [];
    return {
      instances: Number(own.find((row) => row.instances)?.instances.value ?? 0),
      hasSubclasses: own.some((row) => row.isParent?.value === "true"),
      equivalents: own.flatMap((row) => row.equivalent?.value ?? []),
    };
  };
}
