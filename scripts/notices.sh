#!/usr/bin/env bash
# Prints the licences of the third-party code in the binary and in the VS Code extension.
# Given OS-ARCH, it speaks of what cross-build.sh builds for that platform.
set -euo pipefail
cd "$(dirname "$0")/.."
platform=${1:-}
[[ -z $platform ]] || export CGO_ENABLED=1 GOOS=${platform%-*} GOARCH=${platform#*-}

# notice TITLE FOLDER prints the licence files in a folder, and fails if there is none.
notice() {
  local file found=
  for file in "$2"/{LICEN[CS]E,[Ll]icen[cs]e,COPYING,COPYRIGHT,NOTICE}*; do
    [[ -f $file ]] || continue
    found=yes
    printf '\n===== %s =====\n\n' "$1"
    cat "$file"
  done
  [[ $found ]] || { echo "notices.sh: no licence for $1 in $2" >&2 && return 1; }
}

echo "Lariat includes the following software."
notice "Go $(go env GOVERSION)" "$(go env GOROOT)"

go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/lariat |
  sort -u | while read -r module version folder; do
  notice "$module $version" "$folder"
  if [[ -d $folder/src/unicode ]]; then
    notice "ICU, in $module" "$folder/src/unicode"
  fi
done

zig=.cache/tools/zig/ziglang
[[ -z $platform ]] || notice "Zig $("$zig/zig" version), for its compiler runtime" "$zig"
case $platform in
linux-*) notice "musl" "$zig/lib/libc/musl" ;;
windows-*)
  notice "mingw-w64" "$zig/lib/libc/mingw"
  # Its printf has terms of its own, which are only in the sources' first comments.
  for file in gdtoa/gdtoaimp.h stdio/mingw_pformat.c; do
    printf '\n===== %s, in mingw-w64 =====\n\n' "$file"
    sed '/\*\//q' "$zig/lib/libc/mingw/$file"
  done
  ;;
esac

npm ls --workspace vscode --omit dev --all --parseable | grep -v '/node_modules/lariat$' | grep /node_modules/ |
  sort | while read -r folder; do
  notice "${folder##*/node_modules/} (in the VS Code extension)" "$folder"
done
