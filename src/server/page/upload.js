// @ts-check
// Loads the files that are dropped on the page or chosen.

import { byId, element, failure } from "./dom.js";
import { settings, write } from "./endpoint.js";

const DATASET = /\.(trig|nq|nquads|jsonld|json)(\.(gz|bz2|zstd?))?$/i;

const messages = byId("messages", HTMLElement);

export function acceptFiles() {
  const chooser = byId("files", HTMLInputElement);
  const button = byId("load", HTMLButtonElement);
  button.hidden = settings.read_only;
  button.onclick = () => chooser.click();
  chooser.onchange = () => {
    load([...(chooser.files ?? [])]);
    // Or else the same file could not be chosen again.
    chooser.value = "";
  };

  const zone = byId("drop-zone", HTMLElement);
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.hidden = settings.read_only;
  });
  zone.ondragleave = () => (zone.hidden = true);
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.hidden = true;
    load([...(event.dataTransfer?.files ?? [])]);
  });
}

/** Each file is a transaction of its own. @param {File[]} files */
async function load(files) {
  messages.replaceChildren();
  for (const file of files) {
    const text = element("div", {}, `Loading ${file.name}…`);
    const message = element("div", "notice message", text);
    messages.append(message);
    message.scrollIntoView({ block: "nearest" });
    try {
      await post(file);
      text.textContent = `Loaded ${file.name}.`;
      message.classList.add("good");
    } catch (error) {
      text.replaceChildren(element("strong", {}, `${file.name} was not loaded.`), failure(error));
      message.classList.add("bad");
    }
    message.append(element("button", { className: "plain", onclick: () => message.remove() }, "Dismiss"));
  }
}

/** @param {File} file */
async function post(file) {
  if (settings.read_only) throw new Error("This endpoint is read-only.");
  const body = new FormData();
  // Without the browser's guess at a type, which takes every `.owl` for RDF/XML.
  body.append("file", new Blob([file]), file.name);
  await write(DATASET.test(file.name) ? "store" : "store?default", body);
}
