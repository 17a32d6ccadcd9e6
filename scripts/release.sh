#!/usr/bin/env bash
# Packs what `make vsix` built as dist/lariat-VERSION-OS-ARCH.tar.gz. Run it by `make release`.
set -euo pipefail
cd "$(dirname "$0")/.."
name=lariat-${1:?usage: release.sh VERSION}-$(go env GOOS)-$(go env GOARCH)

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/$name"
cp -R bin/lariat dist/lariat.vsix dist/THIRD-PARTY-NOTICES.txt LICENSE README.md docs nvim vscode/examples "$stage/$name"
rm -rf "$stage/$name"/nvim/{*.go,testdata}

rm -f dist/lariat-*.tar.gz
tar -C "$stage" --owner 0 --group 0 --numeric-owner -czf "dist/$name.tar.gz" "$name"
echo "wrote dist/$name.tar.gz"
