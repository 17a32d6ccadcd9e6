package gobuild

import (
	"slices"
	"strings"
)

// platform is a GOOS with a GOARCH.
type platform struct{ os, arch string }

func (p platform) String() string { return p.os + "/" + p.arch }

// ports are the platforms that the go command builds for without a C compiler. The commonest come first.
var ports = platformsOf(`
	linux amd64 arm64 386 arm loong64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x
	windows amd64 arm64 386
	darwin arm64 amd64
	freebsd amd64 arm64 386 arm
	netbsd amd64 arm64 386 arm
	openbsd amd64 arm64 386 arm ppc64 riscv64
	dragonfly amd64
	solaris amd64
	illumos amd64
	plan9 amd64 386 arm
	aix ppc64
	android arm64 amd64 386 arm
	ios arm64 amd64
	js wasm
	wasip1 wasm`)

// otherPlatforms stand for the systems and the processors that a constraint may name, but that have no port.
var otherPlatforms = platformsOf(`
	zos s390x
	hurd amd64
	nacl amd64p32 386 arm
	windows arm
	freebsd riscv64
	openbsd mips64
	linux armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64`)

// platformsOf reads lines that each have a system and then its processors.
func platformsOf(table string) (all []platform) {
	for line := range strings.Lines(strings.TrimSpace(table)) {
		words := strings.Fields(line)
		for _, arch := range words[1:] {
			all = append(all, platform{words[0], arch})
		}
	}
	return all
}

// portFor returns the port that gives a platform its sizes and imports: itself, one with its processor, or else a fallback.
func portFor(wanted, fallback platform) platform {
	if wanted == fallback || slices.Contains(ports, wanted) {
		return wanted
	}
	if at := slices.IndexFunc(ports, func(port platform) bool { return port.arch == wanted.arch }); at >= 0 {
		return ports[at]
	}
	return fallback
}
