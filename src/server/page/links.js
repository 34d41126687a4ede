// @ts-check
// Terms as elements, and the addresses of views.

import { element } from "./dom.js";
import { XSD, languageText, prefixedName } from "./terms.js";

/** @import { Term } from "./terms.js" */
/** @import { Namer } from "./labels.js" */

/** @param {string} view @param {Record<string, string>} parameters */
export function address(view, parameters) {
  return `#${view}?${new URLSearchParams(parameters)}`;
}

/** Shows the view, afresh if it is the current one. @param {string} hash */
export function go(hash) {
  if (location.hash === hash) dispatchEvent(new Event("hashchange"));
  else location.hash = hash;
}

/** @type {Namer} */
export const exactName = (iri) => prefixedName(iri) ?? iri;

/** Opens the resource in this page, whatever its scheme. @param {string} iri @param {Namer} nameOf */
export function resourceLink(iri, nameOf) {
  return element("a", { href: address("resource", { iri }), title: iri, dir: "auto" }, nameOf(iri));
}

/** The IRI in full. Only `http` and `https` lead out of the page. @param {string} iri */
export function outsideLink(iri) {
  if (!/^https?:\/\//i.test(iri)) return element("span", {}, iri);
  return element("a", { className: "outside", href: iri, target: "_blank", rel: "noopener noreferrer" }, iri);
}

/** @param {Term} term @param {Namer} nameOf */
export function termElement(term, nameOf) {
  if (term.type === "uri") return resourceLink(term.value, nameOf);
  if (term.type === "bnode") {
    const label = term.value.length > 10 ? `${term.value.slice(0, 8)}…` : term.value;
    return element("span", { className: "quiet", title: `_:${term.value}` }, `_:${label}`);
  }
  const datatype = term.datatype !== `${XSD}string` && term.datatype;
  const note = term["xml:lang"] ? languageText(term) : datatype && exactName(datatype);
  return element("span", "literal", element("bdi", {}, term.value), note && element("small", {}, ` ${note}`));
}
