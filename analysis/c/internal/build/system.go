package build

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// toolchain is what is known of the machine's compiler, without running it.
type toolchain struct {
	// folder holds the compiler's own headers, such as stddef.h. It may be empty.
	folder     string
	gccVersion int
}

// These versions stand in for one that is not known.
const (
	usualGCC   = 12
	usualClang = 14
)

// A Mac may have either.
const (
	commandLineTools = "/Library/Developer/CommandLineTools"
	xcode            = "/Applications/Xcode.app/Contents/Developer"
)

var appleSDK = sync.OnceValue(func() string {
	sdk := commandLineTools + "/SDKs/MacOSX.sdk"
	if _, err := os.Stat(sdk); err != nil {
		return xcode + "/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk"
	}
	return sdk
})

var system = sync.OnceValue(func() toolchain {
	if runtime.GOOS == "windows" {
		return toolchain{gccVersion: usualGCC}
	}
	machine, _, _ := strings.Cut(multiarch(), "-")
	for _, pattern := range []string{
		"/usr/lib/gcc/" + machine + "-*linux*/*", "/usr/lib64/gcc/" + machine + "-*linux*/*",
		"/usr/lib/clang/*", "/usr/lib64/clang/*", commandLineTools + "/usr/lib/clang/*",
		xcode + "/Toolchains/XcodeDefault.xctoolchain/usr/lib/clang/*",
	} {
		installed, _ := filepath.Glob(pattern)
		slices.SortStableFunc(installed, func(a, b string) int { return versionOf(b) - versionOf(a) })
		for _, folder := range installed {
			if _, err := os.Stat(filepath.Join(folder, "include", "stddef.h")); err != nil {
				continue
			}
			found := toolchain{filepath.Join(folder, "include"), usualGCC}
			if strings.Contains(pattern, "gcc") && versionOf(folder) > 0 {
				found.gccVersion = versionOf(folder)
			}
			return found
		}
	}
	return toolchain{gccVersion: usualGCC}
})

func versionOf(folder string) int {
	major, _, _ := strings.Cut(filepath.Base(folder), ".")
	version, _ := strconv.Atoi(major)
	return version
}

// multiarch is Debian's name for the machine.
func multiarch() string {
	if runtime.GOARCH == "arm64" {
		return "aarch64-linux-gnu"
	}
	return "x86_64-linux-gnu"
}

// standardFolders lists where the compiler looks without being told.
func (f *flags) standardFolders() []string {
	switch {
	case f.noStandardFolders:
		return nil
	case !f.usesHostLibrary():
		return f.crossFolders()
	}
	root := f.sysroot
	if root == "" && runtime.GOOS == "darwin" {
		root = appleSDK()
	}
	folders := []string{system().folder, root + "/usr/local/include"}
	if f.platform.Bits == 32 {
		folders = append(folders, root+"/usr/include/i386-linux-gnu")
	}
	return append(folders, root+"/usr/include/"+multiarch(), root+"/usr/include")
}

// usesHostLibrary reports whether this machine's headers describe the target. For any other they would give types wrong widths.
func (f *flags) usesHostLibrary() bool {
	if f.platform.IsMusl && !f.files.Has("/usr/include/bits/alltypes.h", true) {
		return false
	}
	// Windows keeps its headers in no set place.
	return runtime.GOOS != "windows" && f.platform.IsLikeHost()
}

// crossFolders lists where a cross compiler's C library is installed.
func (f *flags) crossFolders() []string {
	triple := f.platform.Triple
	if f.sysroot != "" {
		return []string{f.sysroot + "/usr/local/include", f.sysroot + "/usr/include/" + triple, f.sysroot + "/usr/include", f.sysroot + "/include"}
	}
	var folders []string
	if filepath.IsAbs(f.compiler.path) {
		own := filepath.Join(f.compiler.path, "..", "..", triple)
		folders = append(folders, filepath.Join(own, "include"), filepath.Join(own, "libc", "usr", "include"), filepath.Join(own, "sysroot", "usr", "include"))
	}
	return append(folders, "/usr/"+triple+"/include", "/usr/lib/"+triple+"/include")
}
