#!/usr/bin/env bash
# Installs the system programs that the tests run, if any is missing.
# Arguments of the form PROGRAM:PACKAGE replace the everyday list.
set -euo pipefail
(($#)) || set -- z3:z3 cvc5:cvc5 nvim:neovim chromium:chromium shellcheck:shellcheck g++:g++ clang:clang

missing=()
for pair in "$@"; do
  command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
done
python3 -m pip --version >/dev/null 2>&1 || missing+=(python3-pip)
((${#missing[@]})) || exit 0

give_up() {
  echo "The tests need these packages: ${missing[*]}" >&2
  echo "$1 Install them, then run make again." >&2
  exit 1
}

command -v apt-get >/dev/null || give_up "This system has no apt-get."
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
if ((EUID != 0)); then
  command -v sudo >/dev/null || give_up "You are not root, and there is no sudo."
  apt=(sudo "${apt[@]}")
fi

echo "installing ${missing[*]} with apt-get"
# One unreachable source fails the update, though the others may be enough.
"${apt[@]}" update || true
"${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null || give_up "apt-get failed."
