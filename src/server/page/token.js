// @ts-check
// The dialog that asks for the bearer token.

import { byId } from "./dom.js";

/**
 * @param {boolean} wasRefused Whether a token has been tried.
 * @returns {Promise<string>} Empty if the user cancels.
 */
export function askForToken(wasRefused) {
  const dialog = byId("token-dialog", HTMLDialogElement);
  const input = byId("token", HTMLInputElement);
  byId("token-note", HTMLElement).textContent = wasRefused
    ? "The server refused that token. Try another."
    : "Enter the server's bearer token. The page forgets it when you leave.";
  dialog.returnValue = input.value = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue ? input.value.trim() : ""), { once: true });
  });
}
