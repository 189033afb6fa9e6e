#!/usr/bin/env bash
# Installs VS Code 1.100 for the browser in the given folder, for `npm run trial`.
# It builds only the two native modules that the trial needs, against this machine's Node.js 20.
set -euo pipefail
mkdir -p "$1"
cd "$1"
echo '{}' > package.json
npm install --ignore-scripts code-server@4.100.3
vscode=node_modules/code-server/lib/vscode
(cd $vscode && npm install --ignore-scripts --omit=dev)
(cd $vscode/extensions && npm install --ignore-scripts --omit=dev)

export npm_config_nodedir=/usr npm_config_build_from_source=true
npm rebuild argon2
cd $vscode
npm rebuild @vscode/spdlog
ln -sfn node_modules node_modules.asar
