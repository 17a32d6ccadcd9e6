package build

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/internal/source"
)

// search finds the headers of one file.
type search struct {
	files *disk.View
	// chain lists the folders in order. An `#include <...>` starts at firstAngled, and those from firstSystem on are the system's.
	chain                    []string
	firstAngled, firstSystem int
	// standard holds the compiler's own folders, whose files are taken not to change.
	standard []string
	// wantsLibrary is false if the build brings its own C library, or none.
	wantsLibrary bool
	// noLibrary is the error for a standard header, if there is no C library.
	noLibrary error
	// project is nil if the build's own flags say where the headers are.
	project    *project
	identities map[string]string
	// These hold the folders in which the project had a header.
	guessedQuoted, guessedAngled []string
}

var headers = disk.Format[*cpp.Text]{Name: "header", Limit: source.MaxFileSize >> 20, Decode: func(data []byte) (*cpp.Text, error) {
	text, err := decodeText(data)
	return cpp.Lex(text), err
}}

var errNotFound = errors.New("was not found; give its folder with -I or the setting `lariat.c.flags`, or supply a compile_commands.json")

func (f *flags) noLibrary() error {
	const comfort = "common names such as `size_t` and `strlen` are known without it"
	if f.platform.RunsHere() {
		return errors.New("was not found, since the system's folders have no C library; " + comfort)
	}
	return fmt.Errorf("was not found, since no C library for `%s` is installed; give its folder with --sysroot or -isystem; %s", f.platform.Name, comfort)
}

func newSearch(files *disk.View, f *flags) *search {
	systems := distinct(slices.Concat(f.system, filepath.SplitList(os.Getenv("C_INCLUDE_PATH")), f.standardFolders(), f.after), nil)
	angled := distinct(slices.Concat(f.angled, filepath.SplitList(os.Getenv("CPATH"))), systems)
	return &search{
		files: files, standard: distinct(f.standardFolders(), nil), wantsLibrary: !f.noStandardFolders, noLibrary: f.noLibrary(), identities: map[string]string{},
		chain: slices.Concat(f.quoted, angled, systems), firstAngled: len(f.quoted), firstSystem: len(f.quoted) + len(angled),
	}
}

// distinct keeps the first of each folder that is not among the others.
func distinct(folders, others []string) []string {
	seen := map[string]bool{}
	for _, other := range others {
		seen[filepath.Clean(other)] = true
	}
	return slices.DeleteFunc(folders, func(folder string) bool {
		repeated := seen[filepath.Clean(folder)]
		seen[filepath.Clean(folder)] = true
		return repeated || folder == ""
	})
}

func (s *search) find(r cpp.Request) (cpp.Header, error) {
	h, err := s.locate(r)
	if err != nil {
		return h, err
	}
	if h.Identity = filepath.Clean(h.Path); !h.System {
		if s.identities[h.Path] == "" {
			s.identities[h.Path] = disk.Identity(h.Path)
		}
		h.Identity = s.identities[h.Path]
	}
	h.Standard = h.System && (r.From.Standard || isStandardHeader(r.Name))
	if h.Text == nil {
		h.Text, err = headers.Read(s.files, h.Path)
	}
	return h, err
}

func (s *search) locate(r cpp.Request) (found cpp.Header, err error) {
	from := r.From
	try := func(path string, system bool, resume int) bool {
		found = cpp.Header{Path: path, System: system, Resume: resume}
		return s.files.Has(path, system && slices.ContainsFunc(s.standard, func(folder string) bool { return strings.HasPrefix(path, folder) }))
	}
	tryChain := func(start, end int) bool {
		for i := start; i < end; i++ {
			if try(within(s.chain[i], r.Name), i >= s.firstSystem, i+1) {
				return true
			}
		}
		return false
	}
	tryBuiltIn := func() bool {
		found = cpp.Header{Path: "<built-in>/" + r.Name, System: true, Resume: len(s.chain), Text: builtInHeaders()[r.Name]}
		return s.wantsLibrary && found.Text != nil
	}
	guess := func(where func(name string, from *cpp.Inclusion) (string, error)) bool {
		if s.project == nil || from.System || r.Next || from.Path == "" {
			return false
		}
		path, ambiguity := where(r.Name, from)
		err = cmp.Or(err, ambiguity)
		s.noteGuess(path, r)
		return path != "" && try(path, false, s.firstSystem)
	}
	start := 0
	if r.Next && from.Resume > 0 {
		start = from.Resume
	} else if r.Angled {
		start = s.firstAngled
	}
	folder, _ := filepath.Split(from.Path)
	// A project's own string.h, or one for another platform, must not stand in for the system's.
	mayBeOwn := !r.Angled || !isStandardHeader(r.Name)
	switch {
	case filepath.IsAbs(r.Name):
		if try(r.Name, from.System, 0) {
			return found, nil
		}
	case !r.Angled && !r.Next && folder != "" && try(folder+r.Name, from.System, 0),
		tryChain(start, s.firstSystem),
		mayBeOwn && guess(s.project.nearby),
		!r.Probe && !r.Angled && !isStandardHeader(r.Name) && guess(s.project.anywhere),
		err == nil && tryChain(max(start, s.firstSystem), len(s.chain)),
		err == nil && tryBuiltIn(),
		!r.Probe && r.Angled && guess(s.project.anywhere):
		return found, nil
	}
	if err == nil && s.wantsLibrary && isStandardHeader(r.Name) && !s.hasLibrary() {
		err = s.noLibrary
	}
	return cpp.Header{}, cmp.Or(err, errNotFound)
}

func (s *search) hasLibrary() bool {
	return slices.ContainsFunc(s.chain, func(folder string) bool { return s.files.Has(within(folder, "stdio.h"), true) })
}

// isStandardHeader knows those of C, and the commonest of POSIX.
func isStandardHeader(name string) bool {
	const names = " assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic" +
		" stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype" +
		" aio alloca arpa/inet dirent dlfcn fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen monetary mqueue net/if netdb netinet/in" +
		" nl_types poll pthread pwd regex sched search semaphore spawn strings syslog termios ulimit unistd utime utmpx wordexp "
	return strings.Contains(names, " "+strings.TrimSuffix(name, ".h")+" ") || strings.HasPrefix(name, "sys/")
}
