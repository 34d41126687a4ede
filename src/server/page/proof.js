// @ts-check
// A proof as a tree, with each conclusion above its premises.

import { disclose, element, joined } from "./dom.js";
import { highlighted } from "./manchester.js";

/** @typedef {{ text: string, owl: string }} Statement */
/**
 * @typedef {object} Step
 * @property {Statement} conclusion
 * @property {string} reason
 * @property {string} because
 * @property {Statement | null} axiom
 * @property {{ variable: string, value: string }[]} bindings
 * @property {number[]} premises Positions of earlier steps.
 */

/** How many levels open at a time. */
const LEVELS = 6;

/**
 * Where each step is first used, reading from the top. It is spelt out there alone, whatever is open.
 * @param {Step[]} steps
 */
function firstUses(steps) {
  /** @type {Map<number, { parent: number, slot: number }>} */
  const uses = new Map();
  const pending = [{ position: steps.length - 1, parent: -1, slot: 0 }];
  for (let use = pending.pop(); use; use = pending.pop()) {
    const { position } = use;
    if (uses.has(position)) continue;
    uses.set(position, use);
    const premises = steps[position].premises.map((premise, slot) => ({ position: premise, parent: position, slot }));
    for (const premise of premises.reverse()) pending.push(premise);
  }
  return uses;
}

/** @param {Statement} statement */
export function statementElement({ text, owl }) {
  return element("span", { className: "statement", title: owl }, highlighted(text));
}

/** @param {Step} step */
function reasonElement({ because, axiom, bindings }) {
  const reason = axiom ? joined(because.split(axiom.text), () => statementElement(axiom)) : because;
  const values = bindings.map(({ variable, value }) => element("span", "binding", `${variable} = ${value}`));
  return element("div", "because", reason, ...values);
}

/** @param {Step[]} steps The last is the root. */
export function proofTree(steps) {
  const uses = firstUses(steps);
  /** @type {Map<number, { row: HTMLElement, setOpen: (isOpen: boolean) => void }>} */
  const drawn = new Map();

  /** @param {number} position */
  function reveal(position) {
    const path = [];
    for (let at = position; at >= 0; at = uses.get(at)?.parent ?? -1) path.push(at);
    for (const at of path.reverse()) drawn.get(at)?.setOpen(true);
    drawn.get(position)?.row.focus();
  }

  /** @param {number} position @param {boolean} isFirstUse @param {number} depth @returns {HTMLElement} */
  function draw(position, isFirstUse, depth) {
    const step = steps[position];
    const row = element("div", { className: "step", tabIndex: -1 }, statementElement(step.conclusion));
    const item = element("li", {}, row);
    if (step.premises.length === 0) {
      item.className = step.reason === "asserted" ? "leaf given" : "leaf";
      row.append(reasonElement(step));
    } else if (!isFirstUse) {
      item.className = "leaf";
      const link = element("button", { className: "plain", onclick: () => reveal(position) }, "see above");
      row.append(element("div", "because", link));
    } else {
      const button = element("button", { className: "twisty", ariaLabel: `Premises of ${step.conclusion.text}` });
      const premises = element("ul", "below");
      const setOpen = disclose(button, premises, () => {
        for (const [slot, premise] of step.premises.entries()) {
          const first = uses.get(premise);
          premises.append(draw(premise, first?.parent === position && first.slot === slot, depth + 1));
        }
      });
      row.prepend(button);
      row.append(reasonElement(step));
      item.append(premises);
      drawn.set(position, { row, setOpen });
      setOpen(depth % LEVELS !== 0);
    }
    return item;
  }

  return element("ul", "proof", steps.length > 0 && draw(steps.length - 1, true, 1));
}
