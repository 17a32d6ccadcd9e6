#!/usr/bin/env bash
# Packs a build as STEM.tar.gz, or as STEM.zip if it is for Windows. Run it by `make archive` or `make release`.
set -euo pipefail
cd "$(dirname "$0")/.."
usage="usage: package-archive.sh BINARY NOTICES VSIX STEM"
binary=${1:?$usage} notices=${2:?$usage} vsix=${3:?$usage} stem=${4:?$usage}
name=${stem##*/}

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/$name" "$(dirname "$stem")"
cp -R "$binary" "$notices" LICENSE README.md docs nvim vscode/examples "$stage/$name"
cp "$vsix" "$stage/$name/lariat.vsix"
rm -rf "$stage/$name"/nvim/{*.go,testdata}

if [[ $binary == *.exe ]]; then
  archive=$stem.zip
  python3 -m zipfile --create "$archive" "$stage/$name"
else
  archive=$stem.tar.gz
  tar -C "$stage" --owner 0 --group 0 --numeric-owner -czf "$archive" "$name"
fi
echo "wrote $archive"
