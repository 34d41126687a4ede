// @ts-check
// Starts the page, and shows the view that the address names, as in `#resource?iri=…`.

import { showClasses } from "./classes.js";
import { byId, failure } from "./dom.js";
import { readSettings, settings } from "./endpoint.js";
import { showQuery } from "./query.js";
import { showReport, showState } from "./report.js";
import { showResource } from "./resource.js";
import { acceptFiles } from "./upload.js";
import { showWhy } from "./why.js";

/** @type {Record<string, (parameters: URLSearchParams) => void>} */
const VIEWS = { query: showQuery, classes: showClasses, resource: showResource, why: showWhy, report: showReport };

/** The tree stays as the user opened it, until the store or the mode changes. */
let isTreeCurrent = false;

function route() {
  const [, named = "", parameters] = location.hash.match(/^#(\w+)\??(.*)$/) ?? [];
  const current = Object.hasOwn(VIEWS, named) ? named : "query";
  for (const name of Object.keys(VIEWS)) byId(`${name}-view`, HTMLElement).hidden = name !== current;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${current}` ? "page" : null;
  }
  const view = byId(`${current}-view`, HTMLElement);
  document.title = `${view.ariaLabel} · oxowl`;
  if (current !== "classes" || !isTreeCurrent) VIEWS[current](new URLSearchParams(parameters));
  isTreeCurrent ||= current === "classes";
  return view;
}

function refresh() {
  isTreeCurrent = false;
  route();
}

await readSettings().catch((error) => byId("messages", HTMLElement).append(failure(error)));

const mode = byId("mode", HTMLSelectElement);
mode.value = settings.reasoning;
mode.onchange = () => {
  settings.reasoning = mode.value;
  refresh();
};
addEventListener("storechange", () => {
  refresh();
  showState();
});
addEventListener("hashchange", () => {
  const view = route();
  // The link that had the focus is about to go. A form stays.
  if (!document.activeElement?.closest("section:not([hidden]) > form")) view.focus({ preventScroll: true });
  scrollTo(0, 0);
});
acceptFiles();
route();
showState();
