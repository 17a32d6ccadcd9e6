#!/usr/bin/env bash
# Packs the extension, with bin/lariat inside, as dist/lariat.vsix. Run it by `make vsix`.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD

npm run --silent --workspace vscode build

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/bin" "$stage/dist"
cp -R vscode/{package.json,README.md,language-configuration.json,snippets.json,examples,syntaxes} \
  LICENSE dist/THIRD-PARTY-NOTICES.txt "$stage"
cp vscode/dist/extension.js "$stage/dist"
cp bin/lariat "$stage/bin"
touch "$stage/.vscodeignore"

cd "$stage"
"$root/node_modules/.bin/vsce" package --no-dependencies --allow-missing-repository \
  --target "$(node -p 'process.platform + "-" + process.arch')" --out "$root/dist/lariat.vsix"
