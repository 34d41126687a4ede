// @ts-check
// Sets off the keywords in the server's Manchester syntax.

import { element, fragment } from "./dom.js";

const KEYWORDS = new Set(
  `and or not that some only someall Variable value min max exactly Self inverse o Type Types Facts
  SubClassOf EquivalentTo DisjointWith DisjointUnionOf DisjointClasses EquivalentClasses
  DisjointProperties SubPropertyOf SubPropertyChain InverseOf Domain Range Characteristics SameAs DifferentFrom
  DifferentIndividuals HasKey Rule`.split(/\s+/),
);

/** Quoted labels and literals are one token each. @param {string} text */
export function highlighted(text) {
  const tokens = text.split(/('[^']*'|"(?:[^"\\]|\\.)*"|[\s(){},]+)/);
  const isKeyword = (/** @type {string} */ token) => KEYWORDS.has(token.replace(/:$/, ""));
  return fragment(tokens.map((token) => (isKeyword(token) ? element("span", "keyword", token) : token)));
}
