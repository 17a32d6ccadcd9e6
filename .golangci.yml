version: "2"

run:
  allow-parallel-runners: true
  build-tags: [release]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forbidigo
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - makezero
    - modernize
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign

  exclusions:
    generated: strict
    presets: [std-error-handling]
    rules:
      - linters: [forbidigo]
        path-except: ^(analysis|synth|templates|internal/(rat|linear|simplex|polyhedra|solve|smt))/
      - linters: [forbidigo]
        path: _test\.go$
      # The exact form has the machine's floats.
      - linters: [forbidigo]
        path: ^analysis/(internal/(ir|interp)|(c|golang)/internal/irgen)/
        text: proofs use exact arithmetic

  settings:
    forbidigo:
      forbid:
        - pattern: ^float(32|64)$
          msg: proofs use exact arithmetic
        - pattern: ^(fmt\.Print(f|ln)?|print(ln)?)$
          msg: standard output belongs to the command and the language server

    nolintlint:
      require-explanation: true
      require-specific: true

    revive:
      rules:
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,*testing.B,testing.TB" }]
        - name: dot-imports
        - name: error-naming
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck, disableChecksOnMethods]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: var-naming

    # Imports point one way. Each rule lists all that a folder may import from
    # this module. Tests may look further, to set up their inputs.
    depguard:
      rules:
        grammar:
          list-mode: lax
          files: ["${config-path}/grammar/**", "!$test"]
          deny:
            - { pkg: lariat/, desc: the grammar stands alone }
        internal:
          list-mode: lax
          files: ["${config-path}/internal/**", "!$test"]
          allow: [lariat/internal/]
          deny:
            - { pkg: lariat/, desc: internal knows nothing of loops }
        templates:
          list-mode: lax
          files: ["${config-path}/templates/**", "!$test"]
          allow: [lariat/internal/halt, lariat/internal/linear, lariat/internal/rat]
          deny:
            - { pkg: lariat/, desc: templates know nothing of programs or solvers }
        synth:
          list-mode: lax
          files: ["${config-path}/synth/**", "!$test"]
          deny:
            - { pkg: lariat/analysis, desc: synth knows nothing of syntax }
            - { pkg: lariat/grammar, desc: synth knows nothing of syntax }
            - { pkg: github.com/tree-sitter/, desc: synth knows nothing of syntax }
            - { pkg: lariat/internal/source, desc: synth knows nothing of positions }
        while:
          list-mode: lax
          files: ["${config-path}/analysis/while/**", "!$test"]
          deny:
            - { pkg: lariat/synth, desc: the while language only builds the numeric form }
            - { pkg: lariat/templates, desc: the while language only builds the numeric form }
        front-ends:
          list-mode: lax
          files: ["${config-path}/analysis/c/*.go", "${config-path}/analysis/golang/*.go", "!$test"]
          allow:
            - lariat/analysis/c/internal/
            - lariat/analysis/golang/internal/
            - lariat/analysis/internal/front$
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/project$
            - lariat/internal/source$
          deny:
            - { pkg: lariat/, desc: a front end only hands over modules of the exact form }
        lowerings:
          list-mode: lax
          files:
            - ${config-path}/analysis/c/internal/**
            - ${config-path}/analysis/golang/internal/**
            - "!**/hangtest/**"
            - "!**/testfile/**"
            - "!$test"
          allow:
            - lariat/analysis/c/internal/
            - lariat/analysis/golang/internal/
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/remark$
            - lariat/internal/gobuild$
            - lariat/internal/graph$
            - lariat/internal/source$
          deny:
            - { pkg: lariat/, desc: a lowering knows only its language and the exact form }
        test-writers:
          list-mode: lax
          files: ["**/hangtest/**", "**/testfile/**", "!$test"]
          deny:
            - { pkg: lariat/analysis/internal/abstract, desc: a test is written from a run of the exact form }
            - { pkg: lariat/analysis/internal/program, desc: a test is written from a run of the exact form }
            - { pkg: lariat/analysis/internal/prove, desc: a test is written from a run of the exact form }
        abstract:
          list-mode: lax
          files: ["${config-path}/analysis/internal/abstract/**", "!$test"]
          allow:
            - lariat/analysis/internal/calls$
            - lariat/analysis/internal/front$
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/memory$
            - lariat/analysis/internal/program$
            - lariat/analysis/internal/project$
            - lariat/internal/graph$
            - lariat/internal/source$
          deny:
            - { pkg: lariat/, desc: the abstraction knows no syntax and no witnesses }
        ir:
          list-mode: lax
          files: ["${config-path}/analysis/internal/ir/**", "!$test"]
          allow: [lariat/internal/source]
          deny:
            - { pkg: lariat/, desc: the exact form knows no language and asks no question }
        readers-of-ir:
          list-mode: lax
          files: ["${config-path}/analysis/internal/interp/**", "${config-path}/analysis/internal/project/**", "!$test"]
          allow: [lariat/analysis/internal/ir$, lariat/internal/graph$, lariat/internal/source$]
          deny:
            - { pkg: lariat/, desc: running and linking need only the exact form }
            - { pkg: os, desc: a run never touches the real system }
            - { pkg: syscall, desc: a run never touches the real system }
            - { pkg: net, desc: a run never touches the real system }
            - { pkg: time, desc: a run does not depend on the clock }
        input:
          list-mode: lax
          files: ["${config-path}/analysis/internal/input/**", "!$test"]
          allow: [lariat/analysis/internal/interp$, lariat/analysis/internal/ir$]
          deny:
            - { pkg: lariat/, desc: made-up memory needs only the exact form and its interpreter }
        symex:
          list-mode: lax
          files: ["${config-path}/analysis/internal/symex/**", "!$test"]
          allow:
            - lariat/analysis/internal/input$
            - lariat/analysis/internal/interp$
            - lariat/analysis/internal/ir$
            - lariat/internal/graph$
            - lariat/internal/source$
          deny:
            - { pkg: lariat/, desc: the search for hangs knows no language and no prover }
        calls-and-memory:
          list-mode: lax
          files: ["${config-path}/analysis/internal/calls/**", "${config-path}/analysis/internal/memory/**", "!$test"]
          allow:
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/program$
            - lariat/internal/graph$
          deny:
            - { pkg: lariat/, desc: removing calls and memory needs no language and no prover }
        flow:
          list-mode: lax
          files: ["${config-path}/analysis/internal/flow/**", "!$test"]
          allow:
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/program$
            - lariat/internal/graph$
            - lariat/internal/halt$
            - lariat/internal/source$
          deny:
            - { pkg: lariat/, desc: finding loops needs no formulas }
        unfold:
          list-mode: lax
          files: ["${config-path}/analysis/internal/unfold/**", "!$test"]
          allow:
            - lariat/analysis/internal/flow$
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/program$
            - lariat/internal/halt$
            - lariat/internal/linear$
            - lariat/internal/rat$
            - lariat/internal/solve$
            - lariat/synth$
            - lariat/synth/lasso$
          deny:
            - { pkg: lariat/, desc: unfolding knows no language and no strategy }
        goal:
          list-mode: lax
          files: ["${config-path}/analysis/internal/goal/**", "!$test"]
          allow:
            - lariat/analysis/internal/flow$
            - lariat/analysis/internal/front$
            - lariat/analysis/internal/input$
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/notation$
            - lariat/analysis/internal/program$
            - lariat/analysis/internal/remark$
            - lariat/analysis/internal/unfold$
            - lariat/internal/linear$
            - lariat/internal/rat$
            - lariat/internal/solve$
            - lariat/internal/source$
            - lariat/templates$
          deny:
            - { pkg: lariat/, desc: listing goals needs no language and no strategy }
        prove:
          list-mode: lax
          files: ["${config-path}/analysis/internal/prove/**", "!$test"]
          allow:
            - lariat/analysis/internal/flow$
            - lariat/analysis/internal/front$
            - lariat/analysis/internal/goal$
            - lariat/analysis/internal/input$
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/program$
            - lariat/analysis/internal/symex$
            - lariat/analysis/internal/unfold$
            - lariat/internal/halt$
            - lariat/internal/linear$
            - lariat/internal/rat$
            - lariat/internal/smt$
            - lariat/internal/solve$
            - lariat/internal/source$
            - lariat/synth$
            - lariat/synth/check$
            - lariat/synth/lasso$
            - lariat/templates$
          deny:
            - { pkg: lariat/, desc: the strategy knows no language and no English }
        report:
          list-mode: lax
          files: ["${config-path}/analysis/internal/report/**", "!$test"]
          allow:
            - lariat/analysis/internal/goal$
            - lariat/analysis/internal/input$
            - lariat/analysis/internal/interp$
            - lariat/analysis/internal/ir$
            - lariat/analysis/internal/program$
            - lariat/analysis/internal/prove$
            - lariat/analysis/internal/symex$
            - lariat/internal/linear$
            - lariat/internal/rat$
            - lariat/internal/source$
            - lariat/synth/lasso$
            - lariat/templates$
          deny:
            - { pkg: lariat/, desc: wording a result takes no search }
        below-the-interfaces:
          list-mode: lax
          files: ["!${config-path}/server/**", "!${config-path}/cmd/**", "!$test"]
          deny:
            - { pkg: lariat/server, desc: only the command starts the server }
            - { pkg: go.lsp.dev/, desc: only the server speaks LSP }
            - { pkg: golang.org/x/term, desc: only the command knows of terminals }
        interfaces:
          list-mode: lax
          files: ["${config-path}/server/**", "${config-path}/cmd/**", "!$test"]
          allow: [lariat/analysis$, lariat/internal/prose, lariat/internal/gobuild, lariat/internal/source, lariat/server]
          deny:
            - { pkg: lariat/, desc: the server and the command do not know how proofs are found }
