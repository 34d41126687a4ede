// @ts-check
// Every request that the page makes.

import { parseResults } from "./terms.js";
import { askForToken } from "./token.js";

/** @import { Term } from "./terms.js" */
/** @typedef {Record<string, Term>} Row */

// Taken from this file's address, since the router may be nested under any path.
const ROOT = new URL("../", import.meta.url);

export const settings = {
  /** @type {Record<string, string>} */
  prefixes: {},
  read_only: true,
  reasoning: "materialized",
};

let token = "";

/** @param {string} route @param {RequestInit} request */
function send(route, request) {
  return fetch(new URL(route, ROOT), request).catch((error) => {
    throw request.signal?.aborted ? error : new Error("The server does not answer.");
  });
}

/** @param {Response} response */
async function accepted(response) {
  if (response.ok) return response;
  throw new Error((await response.text()).trim() || `The server answered with status ${response.status}.`);
}

/** @param {string} route @param {RequestInit} [request] */
export async function readJson(route, request = {}) {
  return (await accepted(await send(route, request))).json();
}

export async function readSettings() {
  Object.assign(settings, await readJson("page/settings"));
}

/**
 * @param {string} text
 * @param {AbortSignal} [signal]
 * @param {string} [reasoning] If empty, the text's first line or else the server decides.
 */
export async function query(text, signal, reasoning = settings.reasoning) {
  const headers = { Accept: "application/sparql-results+json, application/n-triples" };
  const body = new URLSearchParams({ query: text, reasoning });
  return accepted(await send("query", { method: "POST", headers, body, signal }));
}

/**
 * @param {string} text
 * @param {AbortSignal} [signal]
 * @param {string} [reasoning]
 * @returns {Promise<Row[]>}
 */
export async function select(text, signal, reasoning) {
  return parseResults(await (await query(text, signal, reasoning)).text()).results.bindings;
}

/**
 * Posts a change, asks for a token if the server wants one, and then fires `storechange` on the window.
 * @param {string} route
 * @param {FormData | URLSearchParams} body
 * @param {AbortSignal} [signal]
 */
export async function write(route, body, signal) {
  for (;;) {
    const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
    const response = await send(route, { method: "POST", headers, body, signal });
    if (response.status !== 401) {
      await accepted(response);
      dispatchEvent(new Event("storechange"));
      return;
    }
    token = await askForToken(token !== "");
    if (!token) throw new Error("A write needs the server's token.");
  }
}
