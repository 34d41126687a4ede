// @ts-check
// Yasqe, with nothing on that would reach another site.

import { settings } from "./endpoint.js";
import { iriText } from "./terms.js";

/** @type {typeof import("@zazuko/yasqe").Yasqe} */
const Yasqe = Reflect.get(window, "Yasqe");

/** @param {HTMLElement} place @param {() => void} run */
export function createEditor(place, run) {
  // It also declares a prefix when it is first typed.
  Yasqe.forkAutocompleter("prefixes", {
    name: "store-prefixes",
    persistenceId: null,
    get: () => Object.entries(settings.prefixes).map(([prefix, namespace]) => `${prefix}: ${iriText(namespace)}`),
  });
  // Options are merged into the defaults, so a shorter list there would not remove any.
  Yasqe.defaults.autocompleters = ["variables", "store-prefixes"];
  Reflect.deleteProperty(Yasqe.defaults, "createShareableLink");
  return new Yasqe(place, {
    value: "",
    consumeShareLink: null,
    persistenceId: null,
    showQueryButton: false,
    resizeable: false,
    editorHeight: "auto",
    dragDrop: false,
    screenReaderLabel: "SPARQL query",
    // Tab moves on, so that the editor is no trap for the keyboard.
    extraKeys: { "Ctrl-Enter": run, "Cmd-Enter": run, Tab: false, "Shift-Tab": false },
  });
}
