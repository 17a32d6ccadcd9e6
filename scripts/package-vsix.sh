#!/usr/bin/env bash
# Packs the built extension, with a binary inside, for one platform. Run it by `make vsix`.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
usage="usage: package-vsix.sh BINARY NOTICES OS-ARCH OUTPUT"
binary=${1:?$usage} notices=${2:?$usage} platform=${3:?$usage} output=${4:?$usage}

# VS Code has Node's names for platforms.
target=${platform/windows/win32}
target=${target/amd64/x64}

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/bin" "$stage/dist"
cp -R vscode/{package.json,README.md,language-configuration.json,snippets.json,examples,syntaxes} \
  LICENSE "$notices" "$stage"
cp vscode/dist/extension.js "$stage/dist"
cp "$binary" "$stage/bin"
touch "$stage/.vscodeignore"

cd "$stage"
"$root/node_modules/.bin/vsce" package --no-dependencies --allow-missing-repository \
  --target "$target" --out "$root/$output"
