# docs/development.md describes the targets.

VERSION := $(shell sed -n 's/^  "version": "\(.*\)",$$/\1/p' vscode/package.json)
LDFLAGS := -s -w -X main.version=$(VERSION)
RACE := lariat/server lariat/internal/smt
TOOLS := code-server golangci-lint nvim-current pre-commit tree-sitter z3-current z3-windows zig
HOST = $(shell go env GOOS)-$(shell go env GOARCH)
# The go command fetches this release from the module proxy.
NEXT_GO := go1.27.3
MODULES := node_modules/.package-lock.json

PLATFORMS := linux-amd64 linux-arm64 windows-amd64 darwin-amd64 darwin-arm64
PROBLEMS ?= testdata
# Only the command line sets it, since many environments have a PROJECT.
PROJECT :=
FUZZTIME ?= 30s

MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.PHONY: build vsix archive release test tools lint test-go test-next-go test-vscode test-install test-release grammar fuzz \
	bench bench-go clean packages $(PLATFORMS:%=release-%) $(TOOLS:%=tool-%)

build:
	go build -trimpath -ldflags '$(LDFLAGS)' -o bin/lariat ./cmd/lariat

vsix: build $(MODULES)
	mkdir -p dist
	scripts/notices.sh >dist/THIRD-PARTY-NOTICES.txt
	npm run --silent --workspace vscode build
	scripts/package-vsix.sh bin/lariat dist/THIRD-PARTY-NOTICES.txt $(HOST) dist/lariat.vsix

# This one needs the builder's C library, so it must not take the place of a release's archive.
archive: vsix
	rm -rf dist/local
	scripts/package-archive.sh bin/lariat dist/THIRD-PARTY-NOTICES.txt dist/lariat.vsix dist/local/lariat-$(VERSION)-$(HOST)

release: $(PLATFORMS:%=release-%)

$(PLATFORMS:%=release-%): release-%: vsix tool-zig
	scripts/release.sh $(VERSION) $* '$(LDFLAGS)'

# Downloads overlap with builds. The tests then have the machine to themselves.
test:
	$(MAKE) --jobs tools build
	$(MAKE) --jobs=1 --keep-going lint test-go test-next-go test-vscode test-install

tools: packages $(MODULES) tool-code-server tool-golangci-lint tool-nvim-current tool-pre-commit tool-z3-current

lint: packages $(MODULES) tool-golangci-lint build
	.cache/bin/golangci-lint run
	bin/lariat check --quiet --fail-on nonterminating,comment ./cmd ./internal ./server ./synth
	npm run --silent lint
	shellcheck scripts/*.sh .ci/run

# The sweep over all the examples would take minutes under the race detector.
test-go: packages tool-nvim-current tool-pre-commit tool-z3-current
	go test $(filter-out $(RACE),$(shell go list -e ./...))
	go test -race $(RACE) -skip '^TestInsertedCommentsHold$$'
	GOGC=300 go test ./server -run '^TestInsertedCommentsHold$$'

# A newer Go must work both as the user's, beside a Lariat that an older one built, and as the one that builds Lariat.
test-next-go: build packages
	GOTOOLCHAIN=$(NEXT_GO) go vet -vettool=$(CURDIR)/bin/lariat ./internal/source ./internal/gobuild
	GOTOOLCHAIN=$(NEXT_GO) go test ./analysis ./cmd/lariat -run 'TestMarkers/^go$$|TestScripts/^go-'

test-vscode: vsix packages tool-code-server
	npm test --silent --workspace vscode

test-install: archive packages
	scripts/test-install.sh $(VERSION)

test-release: release tool-z3-windows
	scripts/install-packages.sh wine:wine qemu-aarch64:qemu-user z3:z3
	go test -tags release -count 1 ./internal/releasetest -args -version $(VERSION)

grammar: tool-tree-sitter
	cd grammar && ../.cache/bin/tree-sitter generate

fuzz:
	scripts/fuzz.sh $(FUZZTIME)

bench: build
ifdef PROJECT
	go run ./internal/bench -project $(BENCHFLAGS) bin/lariat $(PROJECT)
else
	go run ./internal/bench $(BENCHFLAGS) bin/lariat '$(PROBLEMS)'
endif

bench-go: build packages tool-z3-current
	go test -p 1 -run '^$$' -bench . ./...

clean:
	rm -rf bin dist vscode/dist

packages:
	@scripts/install-packages.sh

$(TOOLS:%=tool-%): tool-%:
	@scripts/install-tool.sh $*

# These come by pip, which may itself be missing.
tool-nvim-current tool-pre-commit tool-z3-current: packages

$(MODULES): package-lock.json
	npm ci --no-audit --no-fund
