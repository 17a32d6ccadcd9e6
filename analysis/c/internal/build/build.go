// Package build works out how a C file is compiled: its flags, the macros that
// the compiler defines, and where its headers are. It runs no program.
//
//	{"directory": "/p/out", "file": "../a.c", "command": "cc -I../inc -DN=4 -m32 -c ../a.c"}
//
// in a compile_commands.json above a.c gives the folder /p/out/../inc to search,
// a prelude that ends in `#define N 4`, and a target with 32-bit pointers.
package build

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/target"
	"lariat/internal/source"
)

// Settings are what the user says of a build.
type Settings struct {
	// Flags are a compiler's. They take precedence over those in the project's files.
	Flags []string
	// Target, if set, is a triple. It takes precedence over any in the flags.
	Target string
	// Directory is where relative paths in the settings start.
	Directory string
	// CompileCommands, if set, is the compilation database to use, or its folder.
	CompileCommands string
	// Projects are folders that the user works in.
	Projects []string
}

// Of returns the configuration of a file, whose path is absolute or empty.
// It fails only if the database or the target that the settings name cannot be used.
func Of(files *disk.View, path string, settings Settings) (Configuration, []cpp.Gap, error) {
	f := flags{files: files, directory: settings.Directory}
	var gaps []cpp.Gap
	note := func(message, assumption string) {
		gaps = append(gaps, cpp.Gap{Error: source.Error{Message: message}, Assumption: assumption, Anywhere: true})
	}
	found, from, err := commandFor(files, path, settings)
	switch {
	case err != nil && settings.CompileCommands != "":
		return Configuration{}, nil, fmt.Errorf("`%s` %w", from, err)
	case err != nil:
		note(fmt.Sprintf("`%s` %v, so its flags are not used", from, err), "the build needs no flag from `"+filepath.Base(from)+"`")
	case found != nil:
		f.directory = found.Directory
		f.addCommand(found.Arguments)
	}
	if err := f.addSettings(settings); err != nil {
		return Configuration{}, nil, err
	}
	f.settleTarget()
	asRead := "the build has the types and macros of `" + f.platform.Name + "`"
	for _, unfollowed := range f.unfollowed {
		note(unfollowed+", so the types and macros are those of `"+f.platform.Name+"`", asRead)
	}
	if f.isTargetGuessed && len(f.unfollowed) == 0 {
		note("", asRead)
	}
	s := newSearch(files, &f)
	if found == nil && path != "" {
		s.project = &project{files: files, file: path, folders: settings.Projects}
	}
	f.target.OldLiterals = f.version() < "1999"
	return Configuration{cpp.Options{
		Target: f.target, Prelude: lexPrelude(f.prelude()), Find: s.find,
		Doubtful: strings.Fields(unlistedMacros + " " + f.platform.UnlistedMacros()), Unsettled: f.doubtful, Trigraphs: f.trigraphs || f.isStrict(),
	}, from, &f, s}, gaps, nil
}

// addSettings reads the user's flags, which take precedence over the project's.
func (f *flags) addSettings(settings Settings) error {
	project := *f
	f.angled, f.triple, f.machine = nil, "", nil
	f.add(settings.Flags, settings.Directory, 0)
	f.angled = append(f.angled, project.angled...)
	chosen := cmp.Or(settings.Target, f.triple)
	if chosen != "" {
		if _, err := target.Parse(chosen); err != nil {
			return err
		}
		f.compiler.unknown = ""
	}
	if chosen != "" && chosen != cmp.Or(project.triple, f.compiler.triple) {
		// The project's -m32 was meant for another target.
		project.machine = slices.DeleteFunc(project.machine, target.SetsWidth)
	}
	f.triple = cmp.Or(chosen, project.triple)
	f.machine = append(project.machine, f.machine...)
	return nil
}

type lexedPrelude struct {
	source string
	text   *cpp.Text
}

// lastPrelude serves again, since a project's files mostly have the same flags.
var lastPrelude atomic.Pointer[lexedPrelude]

func lexPrelude(source string) *cpp.Text {
	last := lastPrelude.Load()
	if last == nil || last.source != source {
		last = &lexedPrelude{source, cpp.Lex(source)}
		lastPrelude.Store(last)
	}
	return last.text
}

// unlistedMacros holds how the names start of those that gcc may define with no flag, and the prelude leaves out.
const unlistedMacros = `__PIC__ __pic__ __PIE__ __pie__ __CET__ __SSP __ATOMIC_ __DBL_ __DEC __FLT __BFLT __LDBL_ __BITINT_
	__GCC_ __GNUC_ __GXX_ __HAVE_ __SEG_ __code_model_ __k8 __SIZEOF_LONG_DOUBLE__`

// within is like filepath.Join, but keeps a `link/..`, which the system reads differently.
func within(folder, name string) string { return folder + string(filepath.Separator) + name }
