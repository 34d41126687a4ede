// @ts-check
// The why view: a box for any triple or axiom.

import { byId, element, fill } from "./dom.js";
import { explain } from "./explanation.js";
import { address, go } from "./links.js";

const kind = byId("why-kind", HTMLSelectElement);
const text = byId("why-text", HTMLInputElement);
const justify = byId("why-justify", HTMLInputElement);

function describeSyntax() {
  const isAxiom = kind.value === "axiom";
  text.placeholder = isAxiom ? "tom Type Animal, or Cat SubClassOf eats some Fish" : ":tom a :Animal";
  byId("why-syntax", HTMLElement).textContent = isAxiom ? "Manchester or functional syntax" : "One Turtle statement";
}

kind.onchange = describeSyntax;

byId("why-form", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  go(address("why", { [kind.value]: text.value, ...(justify.checked && { justify: "" }) }));
};

/** @param {URLSearchParams} parameters Those of `/explain`. */
export function showWhy(parameters) {
  const asked = ["axiom", "triple"].find((name) => parameters.has(name));
  kind.value = asked ?? kind.value;
  text.value = parameters.get(kind.value) ?? "";
  justify.checked = parameters.has("justify");
  describeSyntax();
  fill(byId("answer", HTMLElement), async (signal) => {
    if (!asked && !parameters.has("inconsistency")) return [];
    return [element("div", "card explanation", ...(await explain(Object.fromEntries(parameters), signal, false)))];
  });
}
