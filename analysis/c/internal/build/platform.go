package build

import (
	"cmp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/target"
)

// settleTarget works out the machine and its types. That has to wait for the last flag, since `-m32 --target=X` varies X.
func (f *flags) settleTarget() {
	if f.compiler.unknown != "" {
		f.unfollow("the compiler `%s` is not known, and Lariat was given no --target", f.compiler.unknown)
	}
	f.platform = f.basePlatform()
	f.platform.Compiler = f.family()
	f.platform.IsFreestanding = f.target.Freestanding
	f.compiler.family = f.platform.Compiler
	for _, flag := range f.platform.Vary(f.machine) {
		f.unfollow("the flag `%s` is not followed", flag)
	}
	if f.platform.Processor == target.MIPS && f.platform.Bits == 64 && f.compiler.family == target.GCC {
		// Each build of gcc for these has its own default.
		namesABI := strings.Contains(f.platform.Triple, "abi") || slices.ContainsFunc(f.machine, target.SetsWidth)
		f.isTargetGuessed = !namesABI
	}
	f.target.HasGlibc = f.platform.System == target.Linux && !f.platform.IsMusl && strings.Contains(f.platform.Triple, "gnu")
	f.target.Machine = f.platform.Machine()
	for _, flag := range f.typeFlags {
		f.overrideType(flag)
	}
	f.doubtful = append(f.doubtful, f.platform.UnsettledMacros(f.machine)...)
	if f.compiler.family == target.Clang {
		f.doubtful = append(f.doubtful, "__has_feature", "__has_extension", "__has_warning", "__has_declspec")
		if f.compiler.version == 0 {
			f.doubtful = append(f.doubtful, "__clang_major")
		}
	}
}

// basePlatform returns the machine that a flag names, or else the compiler's name, or else this one.
func (f *flags) basePlatform() target.Platform {
	triple := cmp.Or(f.triple, f.compiler.triple)
	if triple == "" && f.compiler.takesSlashes {
		triple = "x86_64-pc-windows-msvc"
		// Which cl.exe the name leads to depends on the PATH.
		f.isTargetGuessed = f.compiler.family == target.MSVC
	}
	triple = cmp.Or(triple, target.Implied(f.machine))
	if triple == "" {
		return target.Host()
	}
	if f.compiler.isZig && strings.Contains(triple, "-windows") && strings.Count(triple, "-") == 1 {
		// Where clang would follow Microsoft's compiler, zig follows MinGW.
		triple = triple[:strings.IndexByte(triple, '-')] + "-windows-gnu"
	}
	platform, err := target.Parse(triple)
	if err != nil {
		f.unfollow("the target `%s` is not known", triple)
		return target.Host()
	}
	return platform
}

// family returns that of the command's compiler, unless only another builds for the platform.
func (f *flags) family() target.Compiler {
	switch own := f.compiler.family; {
	case f.platform.Processor == target.MCS51 || f.platform.Processor == target.EightBit:
		return target.SDCC
	case f.platform.System == target.Windows && own != target.Clang:
		return target.MSVC
	case own.IsGNU():
		return own
	}
	return target.Unnamed
}

// overrideType applies a flag such as -funsigned-char.
func (f *flags) overrideType(flag string) {
	m := &f.target.Machine
	feature, negated := strings.CutPrefix(flag[2:], "no-")
	switch feature {
	case "unsigned-char", "signed-char":
		m.UnsignedChar = (feature == "unsigned-char") != negated
	case "unsigned-bitfields", "signed-bitfields":
		m.UnsignedBitFields = (feature == "unsigned-bitfields") != negated
	case "short-enums":
		m.ShortEnums = !negated
	case "short-wchar":
		usual := f.platform.Machine()
		m.WideRank, m.UnsignedWide = usual.WideRank, usual.UnsignedWide
		if !negated {
			m.WideRank, m.UnsignedWide = ctype.ShortRank, true
		}
	case "single-precision-constant":
		m.LooseFloats = m.LooseFloats || !negated
	case "ms-bitfields":
		if !negated {
			m.BitFields = ctype.OtherBitFields
		}
	}
}
