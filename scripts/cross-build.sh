#!/usr/bin/env bash
# Builds the binary for one platform into a folder, with zig as cgo's compiler. Run it by `make release`.
set -euo pipefail
cd "$(dirname "$0")/.."
usage="usage: cross-build.sh OS-ARCH FOLDER LDFLAGS"
platform=${1:?$usage} folder=${2:?$usage} ldflags=${3:?$usage}

case $platform in
linux-amd64) target=x86_64-linux-musl ;;
linux-arm64) target=aarch64-linux-musl ;;
windows-amd64) target=x86_64-windows-gnu ;;
darwin-amd64) target=x86_64-macos.12.0 ;;
darwin-arm64) target=aarch64-macos.12.0 ;;
*)
  echo "cross-build.sh: unknown platform: $platform" >&2
  exit 2
  ;;
esac

case $platform in
# Go asks for two libraries that only Apple's SDK describes. Lariat calls neither, so their names are enough.
darwin-*) ldflags+=" -extldflags '-Lscripts/macos -Fscripts/macos'" ;;
# Go's own -s leaves musl's debug information, which names the builder's folders.
linux-*) ldflags+=" -extldflags -s" ;;
esac

# A builder's own settings must not raise the processor that a release needs.
unset GOAMD64 GOARM64 GOFLAGS CGO_CFLAGS CGO_CPPFLAGS CGO_LDFLAGS
PATH=$PWD/.cache/bin:$PATH CC="zig cc -target $target" CGO_ENABLED=1 GOOS=${platform%-*} GOARCH=${platform#*-} \
  go build -trimpath -tags netgo -ldflags "$ldflags" -o "$folder/" ./cmd/lariat
