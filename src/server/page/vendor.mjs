// Copies Yasqe's published bundle to vendor/, with the licence of every package inside it.

import { readFileSync, readdirSync, writeFileSync } from "node:fs";

const BUILD = "node_modules/@zazuko/yasqe/build";

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

// Yasgui's packages have no licence file. The notice is that of LICENSE.txt in github.com/TriplyDB/Yasgui.
const YASGUI_LICENCE = `Yasgui is by Triply and Zazuko GmbH.

${read("../../../LICENSE-MIT").replace(/^.*/, "Copyright © 2018 Ruben Taelman")}`;

/** @param {string} name */
function licence(name) {
  const folder = `node_modules/${name}`;
  const { version, license } = JSON.parse(read(`${folder}/package.json`));
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  const texts = files.sort().map((file) => read(`${folder}/${file}`).trim());
  if (texts.length === 0 && !name.startsWith("@zazuko/")) throw new Error(`${name} has no licence file`);
  const rule = "=".repeat(80);
  return `${rule}\n${name} ${version}, under ${license}\n${rule}\n\n${texts.join("\n\n") || YASGUI_LICENCE.trim()}\n`;
}

// The source map tells what is in the bundle. That is more than Yasqe's manifest lists.
const { sources } = JSON.parse(read(`${BUILD}/yasqe.min.js.map`));
const bundled = sources.flatMap((source) => source.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? []);
const names = [...new Set(["@zazuko/yasqe", "@zazuko/yasgui-utils", ...bundled.sort()])];

const banner = "/*! Yasqe and the packages inside it: see LICENSES.txt. Written by rebuild.sh. */\n";
const script = read(`${BUILD}/yasqe.min.js`).replace(/\/\/# sourceMappingURL=\S+\s*$/, "");
writeFileSync("vendor/yasqe.js", banner + script);
writeFileSync("vendor/yasqe.css", banner + read(`${BUILD}/yasqe.min.css`));
writeFileSync("vendor/LICENSES.txt", `The page's editor contains these packages.\n\n${names.map(licence).join("\n")}`);
