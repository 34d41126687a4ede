#!/usr/bin/env bash
# Writes vendor/ from the pinned packages, and checks the types of the page's scripts. Needs Node.js 20 or later.
set -euo pipefail
cd "$(dirname "$0")"

npm ci --ignore-scripts --no-audit --no-fund
node vendor.mjs
node_modules/.bin/tsc
