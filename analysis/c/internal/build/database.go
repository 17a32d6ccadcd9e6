package build

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"lariat/analysis/c/internal/disk"
	"lariat/internal/source"
)

// command is an entry of a compilation database.
type command struct {
	Directory, File, Command string
	Arguments                []string
}

const (
	databaseName = "compile_commands.json"
	flagsName    = "compile_flags.txt"
)

var (
	databases = disk.Format[[]command]{Name: "database", Limit: 64, Decode: decodeDatabase}
	flagFiles = disk.Format[string]{Name: "flags", Limit: 1, Decode: decodeText}
)

func decodeText(data []byte) (string, error) {
	text, err := source.Decode(data)
	if err != nil {
		return "", fmt.Errorf("cannot be read: %w", err)
	}
	return text, nil
}

func decodeDatabase(data []byte) (commands []command, err error) {
	if len(data) <= source.MaxFileSize {
		text, err := decodeText(data)
		if data = []byte(text); err != nil {
			return nil, err
		}
	}
	err = json.Unmarshal(data, &commands)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line, _ := source.NewLines(string(data[:syntax.Offset])).UTF16(int(syntax.Offset))
		return nil, fmt.Errorf("is not valid JSON: %w, on line %d", err, line+1)
	}
	if err != nil || slices.ContainsFunc(commands, func(c command) bool { return c.File == "" || c.Command == "" && c.Arguments == nil }) {
		return nil, errors.New("is not a list of entries with a `directory`, a `file`, and a `command` or `arguments`")
	}
	return commands, nil
}

// commandFor returns the command that compiles a file, or nil, and the path that it was read from.
func commandFor(files *disk.View, path string, settings Settings) (found *command, from string, err error) {
	if from = namedDatabase(files, settings); from != "" {
		found, err = fromDatabase(files, from, path)
		return found, from, err
	}
	for _, folder := range ancestors(path) {
		if from = databaseIn(files, folder); from != "" {
			found, err = fromDatabase(files, from, path)
			return found, from, err
		}
		if from = filepath.Join(folder, flagsName); files.Has(from, false) {
			text, err := flagFiles.Read(files, from)
			if err != nil {
				return nil, from, err
			}
			found = &command{Directory: folder, Arguments: []string{"cc"}}
			for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
				found.Arguments = append(found.Arguments, strings.TrimSpace(line))
			}
			return found, from, nil
		}
	}
	return nil, "", nil
}

// namedDatabase returns the path of the database that the settings name, if they do.
func namedDatabase(files *disk.View, settings Settings) string {
	if settings.CompileCommands == "" {
		return ""
	}
	path := source.Absolute(settings.Directory, settings.CompileCommands)
	if inside := filepath.Join(path, databaseName); !files.Has(path, false) && (files.Has(inside, false) || filepath.Ext(path) != ".json") {
		return inside
	}
	return path
}

// databaseIn returns the path of a folder's database, if it has one.
func databaseIn(files *disk.View, folder string) string {
	for _, path := range []string{filepath.Join(folder, databaseName), filepath.Join(folder, "build", databaseName)} {
		if files.Has(path, false) {
			return path
		}
	}
	return ""
}

// ancestors lists the folders above a file, the nearest first.
func ancestors(path string) (folders []string) {
	for path != "" && filepath.Dir(path) != path {
		path = filepath.Dir(path)
		folders = append(folders, path)
	}
	return folders
}

// fromDatabase gives a file that has no entry, such as a header, that of the most similar file.
func fromDatabase(files *disk.View, from, path string) (*command, error) {
	commands, err := databases.Read(files, from)
	identity, folder := disk.Identity(path), filepath.Dir(from)
	var best *command
	var bestScore []int
	for _, c := range commands {
		c.Directory = source.Absolute(folder, c.Directory)
		file := filepath.Clean(source.Absolute(c.Directory, c.File))
		isItself := filepath.Base(file) == filepath.Base(path) && (file == path || disk.Identity(file) == identity)
		score := []int{
			count(isItself), count(filepath.Ext(file) == ".c"), count(stem(file) == stem(path)),
			max(sharedFolders(file, path), sharedFolders(file, identity)),
		}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = &c, score
		}
	}
	if best != nil && best.Arguments == nil {
		best.Arguments = splitWords(best.Command, windowsCommand.MatchString(best.Command))
	}
	return best, err
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// sharedFolders counts the folders that two paths start with alike.
func sharedFolders(a, b string) (shared int) {
	for i := 0; i < min(len(a), len(b)) && a[i] == b[i]; i++ {
		shared += count(os.IsPathSeparator(a[i]))
	}
	return shared
}

// windowsCommand matches one that starts with a drive or an `.exe`, or is for Microsoft's compiler.
var windowsCommand = regexp.MustCompile(`(?i)^\s*"?([a-z]:[\\/]|\S*\.exe\b|cl\s)`)

// splitWords undoes a shell's quoting, and expands nothing. On Windows a backslash escapes only a quote.
func splitWords(line string, isForWindows bool) (words []string) {
	isForWindows = isForWindows || runtime.GOOS == "windows"
	var word []byte
	var quote byte
	for i := 0; i < len(line); i++ {
		c := line[i]
		escapes := c == '\\' && i+1 < len(line) && quote != '\'' &&
			(line[i+1] == '"' || !isForWindows && (quote == 0 || strings.IndexByte("\\$`", line[i+1]) >= 0))
		switch {
		case escapes:
			i++
			word = append(word, line[i])
		case quote == 0 && (c == '"' || c == '\''):
			quote, word = c, append([]byte{}, word...)
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0 || strings.IndexByte(" \t\r\n", c) < 0:
			word = append(word, c)
		case word != nil:
			words, word = append(words, string(word)), nil
		}
	}
	if word != nil {
		words = append(words, string(word))
	}
	return words
}
