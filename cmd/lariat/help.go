package main

const help = `Lariat tells whether each loop of a program ends, and why.

Usage:
  lariat check [flags] PATH...     judge loops and recursion in files, folders, Go packages,
                                   or - for standard input
  lariat repro [flags] FILE:LINE   print a C program or a Go test that hangs in the loop or
                                   recursion at that line
  lariat lsp [--stdio]             serve an editor over the Language Server Protocol
  lariat debug ir [flags] FILE     print the exact form of a C or Go file
  lariat debug trace [flags] FILE:LINE
                                   print what was tried for the loop at that line
  lariat version                   print the version
  go vet -vettool=$(which lariat) ./...
                                   report endless loops and broken comments in Go

Flags of check:
  --format FORMAT    text (the default), json, smt2 or sarif
  --fail-on LIST     what makes the exit status 1: any of hang, nonterminating,
                     stall, conditional, unknown, comment, overflow, wraparound
                     (default: all but the last two)
  --quiet            print only what counts for the exit status, the warnings
                     and the summary
  --timeout TIME     effort for each loop, as a time (default 2s)
  --templates LIST   try only these ranking templates: affine, K-nested, K-phase,
                     K-piece, K-lex, K-parallel, or compositions of them
  --entry NAME       judge only runs of this C function, as a whole program
  --language NAME    while, c or go, whatever the extension; needed with -
  --z3 PATH          the Z3 to run (default: beside lariat, then on the PATH)
  --jobs N           loops to work on at once (default: one for each core)

Flags for C, which take precedence over the nearest compile_commands.json:
  -I DIR, -D NAME[=VALUE], -U NAME, -std=..., -include FILE, -isystem DIR,
  -m32, -fwrapv, -funsigned-char, -fno-strict-aliasing   as for gcc
  --target TRIPLE           the machine, such as arm-none-eabi, avr or
                            x86_64-pc-windows-msvc (default: the build's, or this one)
  --sysroot DIR             the folder that holds that machine's headers
  --compile-commands PATH   the compile_commands.json to use, or its folder

For Go, a PATH is a file, a folder, or a package pattern such as ./... or strings.
  --tags LIST        build tags, with commas between

Flags of repro: those for C and Go, --entry, --timeout and --z3. Where it can write
nothing, it says why and exits with 1. Flags of debug: the same, but --input.
  --input FILE       for repro: write to FILE the bytes of the buffer that makes the
                     function hang, and print no program

Examples:
  lariat check countdown.while
  lariat check --timeout 10s -Iinclude -DNDEBUG src/
  lariat check --quiet --fail-on nonterminating,comment src/
  echo 'while (i < n) { i++ }' | lariat check --language while -
  lariat check --templates 'affine, lex(2-phase, 2-phase)' countdown.while
  lariat check --format smt2 countdown.while > proof.smt2
  lariat check --format sarif src/ > lariat.sarif

Exit status:
  0  nothing that --fail-on lists was found: by default, every loop terminates
  1  something was: by default, anything not proved outright, or a broken comment
  2  bad usage or input
`
