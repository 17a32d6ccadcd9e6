#!/usr/bin/env bash
# Builds one platform's archive and .vsix in dist. Run it by `make release`.
set -euo pipefail
cd "$(dirname "$0")/.."
usage="usage: release.sh VERSION OS-ARCH LDFLAGS"
version=${1:?$usage} platform=${2:?$usage} ldflags=${3:?$usage}
stem=dist/lariat-$version-$platform

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
notices=$stage/THIRD-PARTY-NOTICES.txt
rm -f dist/lariat-*-"$platform".{tar.gz,zip,vsix}

scripts/cross-build.sh "$platform" "$stage" "$ldflags"
binary=$stage/lariat
[[ $platform != windows-* ]] || binary+=.exe
scripts/notices.sh "$platform" >"$notices"
scripts/package-vsix.sh "$binary" "$notices" "$platform" "$stem.vsix"
scripts/package-archive.sh "$binary" "$notices" "$stem.vsix" "$stem"
