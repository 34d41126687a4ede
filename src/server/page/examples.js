// @ts-check
// Queries that make sense on any store.

import { INFERRED_GRAPH, OWL, RDFS } from "./terms.js";

/** @type {Record<string, string>} */
export const EXAMPLES = {
  "Inferred triples": `SELECT ?subject ?predicate ?object WHERE {
  GRAPH ${INFERRED_GRAPH} { ?subject ?predicate ?object }
}
LIMIT 100`,

  "Any triples": `SELECT ?subject ?predicate ?object WHERE {
  ?subject ?predicate ?object
}
LIMIT 100`,

  "Classes by size": `SELECT ?class (COUNT(?instance) AS ?instances) WHERE {
  ?instance a ?class
  FILTER isIRI(?class)
}
GROUP BY ?class
ORDER BY DESC(?instances)
LIMIT 100`,

  "Properties by use": `SELECT ?property (COUNT(*) AS ?triples) WHERE {
  ?subject ?property ?object
}
GROUP BY ?property
ORDER BY DESC(?triples)
LIMIT 100`,

  "Unsatisfiable classes": `PREFIX owl: <${OWL}>
PREFIX rdfs: <${RDFS}>
SELECT ?class WHERE {
  ?class rdfs:subClassOf owl:Nothing
  FILTER (?class != owl:Nothing)
}`,

  "Two names for one thing": `PREFIX owl: <${OWL}>
SELECT ?one ?other WHERE {
  ?one owl:sameAs ?other
  FILTER (STR(?one) < STR(?other))
}
LIMIT 100`,
};
