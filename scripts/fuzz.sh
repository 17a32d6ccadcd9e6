#!/usr/bin/env bash
# Runs every fuzz target in turn, each for the given time. Run it by `make fuzz`.
set -euo pipefail
cd "$(dirname "$0")/.."
time=${1:?usage: fuzz.sh TIME}

# The listing gives a package's targets, then "ok PACKAGE".
go test -list '^Fuzz' ./... |
  awk '/^Fuzz/ { names[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, names[i]; n = 0 }' |
  while read -r package target; do
    echo "fuzzing $target in $package"
    go test "$package" -run '^$' -fuzz "^$target\$" -fuzztime "$time"
  done
