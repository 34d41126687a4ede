// @ts-check
// Asks `/explain`, and shows its proofs, justifications and near misses.

import { announce, counted, disclose, element, fill, fragment } from "./dom.js";
import { readJson } from "./endpoint.js";
import { address } from "./links.js";
import { highlighted } from "./manchester.js";
import { proofTree, statementElement } from "./proof.js";

/** @import { Child } from "./dom.js" */
/** @import { Statement, Step } from "./proof.js" */
/** @typedef {{ goal: string, axiom: Statement, holds: string[], fails: string[], advice: string | null }} NearMiss */
/**
 * @typedef {object} Explanation
 * @property {string} question
 * @property {"yes" | "no" | "undecided"} answer
 * @property {{ claim: string, steps: Step[] }[]} proofs
 * @property {Statement[][]} justifications
 * @property {NearMiss[]} near_misses
 * @property {string[]} warnings
 */

const VERDICTS = { yes: "Follows", no: "Does not follow", undecided: "Undecided" };
const VERDICTS_ON_INCONSISTENCY = { yes: "Inconsistent", no: "Consistent", undecided: "Undecided" };

/**
 * @param {Record<string, string>} question The parameters of `/explain`.
 * @param {AbortSignal} signal
 * @param {boolean} isAnswerKnown Whether a yes goes without saying.
 * @returns {Promise<Child[]>}
 */
export async function explain(question, signal, isAnswerKnown) {
  /** @type {Explanation} */
  const explanation = await readJson("explain", { method: "POST", body: new URLSearchParams(question), signal });
  const { answer, proofs, justifications, near_misses: nearMisses, warnings } = explanation;
  const isOfInconsistency = "inconsistency" in question;
  const verdict = (isOfInconsistency ? VERDICTS_ON_INCONSISTENCY : VERDICTS)[answer];
  const headline = [element("strong", answer, verdict), !isOfInconsistency && highlighted(explanation.question)];
  const note = (/** @type {string} */ text) => element("p", "quiet", text);
  announce(verdict);
  return [
    !(isAnswerKnown && answer === "yes") && element("p", "verdict", ...headline),
    ...warnings.map((warning) => element("p", "notice", warning)),
    ...proofs.flatMap(({ claim, steps }) => [
      claim !== steps.at(-1)?.conclusion.text && claim !== explanation.question && element("h3", {}, claim),
      proofTree(steps),
    ]),
    answer === "yes" && proofs.length === 0 && note("This takes a case split, so there is no proof tree."),
    ...justifications.map(justification),
    nearMisses.length > 0 && element("h3", {}, "What comes closest"),
    ...nearMisses.map(nearMiss),
    answer === "no" && !isOfInconsistency && nearMisses.length === 0 && note("No axiom comes close to giving it."),
  ];
}

/** @param {Statement[]} statements */
function justification(statements) {
  if (statements.length === 0) return element("p", "quiet", "It holds in every ontology.");
  const items = statements.map((statement) => element("li", {}, statementElement(statement)));
  const heading = element("h3", {}, `A minimal set: ${counted(statements.length, "axiom")}`);
  return fragment([heading, element("ol", "justification", ...items)]);
}

/** @param {NearMiss} miss */
function nearMiss({ goal, axiom, holds, fails, advice }) {
  const condition = (/** @type {string} */ state) => (/** @type {string} */ text) =>
    element("li", state, element("strong", {}, state), element("span", {}, text));
  return element(
    "div",
    "near-miss",
    element("div", {}, highlighted(goal)),
    element("div", "because", "would follow by ", statementElement(axiom)),
    element("ul", {}, ...holds.map(condition("holds")), ...fails.map(condition("fails"))),
    advice && element("p", "notice", advice),
  );
}

/**
 * A line that opens its explanation beneath it.
 * @param {Child} content
 * @param {string} caption For the button.
 * @param {Record<string, string>} question
 */
export function explainable(content, caption, question) {
  const text = element("span", {}, content);
  const button = element("button", { className: "why", ariaLabel: `${text.textContent}: ${caption}` }, caption);
  const line = element("div", "explainable", text, button);
  const panel = element("div", "explanation");
  const href = address("why", { ...question, justify: "" });
  disclose(button, panel, () =>
    fill(panel, async (signal) => [
      ...(await explain(question, signal, true)),
      element("a", { className: "further", href }, "Find a minimal set of axioms"),
    ]),
  );
  // The whole line is a target, except for its links, and unless text is being selected.
  line.onclick = ({ target }) => {
    if (target instanceof Element && !target.closest("a, button") && !getSelection()?.toString()) button.click();
  };
  return fragment([line, panel]);
}
