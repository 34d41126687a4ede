// @ts-check
// Builds elements. Strings always become text nodes, so nothing from the store is read as markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]> | string} [properties] A string is the class.
 * @param {...Child} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, typeof properties === "string" ? { className: properties } : properties);
  made.append(fragment(children));
  return made;
}

/** @param {Child[]} children */
export function fragment(children) {
  const made = document.createDocumentFragment();
  for (const child of children) if (child) made.append(child);
  return made;
}

/** @param {Child[]} children @param {() => Child} separator */
export function joined(children, separator) {
  return fragment(children.flatMap((child, position) => [position > 0 && separator(), child]));
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

/** @param {unknown} error */
export function failure(error) {
  const text = error instanceof Error ? error.message : String(error);
  return element("pre", { className: "notice bad", role: "alert" }, text);
}

/** Tells a screen reader. @param {string} text */
export function announce(text) {
  byId("announcement", HTMLElement).textContent = text;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @type {WeakMap<HTMLElement, AbortController>} */
const filling = new WeakMap();

/**
 * Shows what `make` gives, or its error. A later call for the same place cancels this one.
 * @param {HTMLElement} place
 * @param {(signal: AbortSignal) => Promise<Child[]>} make
 */
export async function fill(place, make) {
  const controller = new AbortController();
  filling.get(place)?.abort();
  filling.set(place, controller);
  place.ariaBusy = "true";
  const children = await make(controller.signal).catch((error) => [failure(error)]);
  if (controller.signal.aborted) return;
  place.replaceChildren(fragment(children));
  place.ariaBusy = null;
}

/**
 * Makes a button open and close a panel, which `onFirstOpening` fills.
 * @param {HTMLButtonElement} button
 * @param {HTMLElement} panel
 * @param {() => void} onFirstOpening
 * @returns {(isOpen: boolean) => void}
 */
export function disclose(button, panel, onFirstOpening) {
  let wasOpened = false;
  const setOpen = (/** @type {boolean} */ isOpen) => {
    button.ariaExpanded = String(isOpen);
    panel.hidden = !isOpen;
    if (isOpen && !wasOpened) onFirstOpening();
    wasOpened ||= isOpen;
  };
  button.addEventListener("click", () => setOpen(button.ariaExpanded !== "true"));
  setOpen(false);
  return setOpen;
}

/**
 * Puts items into `list` a page at a time, and returns the button that adds the next page.
 * @template Item
 * @param {HTMLElement} list
 * @param {Item[]} items
 * @param {(page: Item[]) => Child[] | Promise<Child[]>} render
 */
export async function paged(list, items, render) {
  const PAGE = 200;
  const button = element("button", "more");
  let shown = 0;
  const addPage = async () => {
    list.append(fragment(await render(items.slice(shown, shown + PAGE))));
    shown += PAGE;
    button.hidden = shown >= items.length;
    button.textContent = `Show more (${(items.length - shown).toLocaleString("en")} left)`;
  };
  button.onclick = async () => {
    if (button.ariaDisabled) return;
    button.ariaDisabled = "true";
    await addPage().catch((error) => button.before(failure(error)));
    button.ariaDisabled = null;
  };
  await addPage();
  return button;
}
