#!/usr/bin/env bash
# Tests that Lariat runs away from the checkout: built in a clone of the last
# commit, and unpacked from the release archive. Run it by `make test-install`.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
version=${1:?usage: test-install.sh VERSION}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/from a clone" "$scratch/from the archive"
cd "$scratch"
echo 'while (i < n) { i := i + 1; }' >count.while
echo 'void f(int n) { while (n > 0) n--; }' >count.c

# expect TEXT COMMAND... wants the command to succeed and to print the text.
expect() {
  local output
  if ! output=$("${@:2}" 2>&1) || [[ $output != *"$1"* ]]; then
    printf 'FAIL: %s\nwant success and "%s", got:\n%s\n' "${*:2}" "$1" "$output" >&2
    exit 1
  fi
}

# With no environment there is no PATH, and so no Z3.
expect_working() {
  expect "$version" env -i "$1" version
  expect "decreases n - i" env -i "$1" check count.while
  expect "decreases n" env -i "$1" check count.c
}

git clone --quiet "file://$root" clone
make --silent -C clone build
mv clone/bin/lariat "from a clone"
rm -rf clone
expect_working "./from a clone/lariat"
echo "ok: from a clone"

tar -xzf "$root"/dist/local/lariat-"$version"-*.tar.gz -C "from the archive" --strip-components 1
release="$scratch/from the archive"
expect_working "$release/lariat"
expect "MIT License" cat "$release/LICENSE"
expect "tree-sitter" cat "$release/THIRD-PARTY-NOTICES.txt"
expect "extension/bin/lariat" python3 -m zipfile --list "$release/lariat.vsix"
expect "filetype=while" env HOME="$scratch" nvim --headless -u NORC -i NONE \
  --cmd "lua vim.opt.runtimepath:prepend('from the archive/nvim')" count.while '+set filetype?' +quit
echo "ok: from the archive"
