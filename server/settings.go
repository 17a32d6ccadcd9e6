package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// settings are the user's choices, checked.
type settings struct {
	onType           bool
	timeout          time.Duration
	templateList     string
	templates        analysis.Templates
	z3Path           string
	inlayHints       bool
	hinted           hintLevel
	while, c, golang levels
	build            buildSettings
}

// buildSettings say how C and Go are compiled. Those for C may hold `${workspaceFolder}`.
type buildSettings struct {
	flags           []string
	compileCommands string
	tags            []string
	isUntrusted     bool
}

func (b buildSettings) equal(other buildSettings) bool {
	return slices.Equal(b.flags, other.flags) && b.compileCommands == other.compileCommands &&
		slices.Equal(b.tags, other.tags) && b.isUntrusted == other.isUntrusted
}

// levels are the severities of a language's diagnostics.
type levels struct {
	nonterminating, unknown, conditional protocol.DiagnosticSeverity
}

// off is the severity of a diagnostic that is not shown.
const off protocol.DiagnosticSeverity = 0

func defaultSettings() settings {
	return settings{
		timeout:    analysis.DefaultTimeout,
		inlayHints: true,
		hinted:     notableLoops,
		while:      levels{protocol.DiagnosticSeverityError, protocol.DiagnosticSeverityWarning, off},
		c:          levels{protocol.DiagnosticSeverityError, off, off},
		golang:     levels{protocol.DiagnosticSeverityError, off, off},
	}
}

// A setter changes one setting, or leaves it and says what it expects.
type setter func(s *settings, value any) error

var setters = []struct {
	name string
	set  setter
}{
	{"analyse", setAnalyse},
	{"timeout", setTimeout},
	{"templates", setTemplates},
	{"z3Path", func(s *settings, value any) error { return setTyped(&s.z3Path, value, "a path") }},
	{"inlayHints", func(s *settings, value any) error { return setTyped(&s.inlayHints, value, "true or false") }},
	{"hintsFor", setHinted},
	{"c.flags", setFlags},
	{"c.compileCommands", func(s *settings, value any) error { return setTyped(&s.build.compileCommands, value, "a path") }},
	{"go.buildTags", setTags},
	{trustSetting, func(_ *settings, value any) error { return setTyped(new(bool), value, "true or false") }},
	{"diagnostics.while.nonterminating", func(s *settings, value any) error { return setLevel(&s.while.nonterminating, value) }},
	{"diagnostics.while.unknown", func(s *settings, value any) error { return setLevel(&s.while.unknown, value) }},
	{"diagnostics.c.nonterminating", func(s *settings, value any) error { return setLevel(&s.c.nonterminating, value) }},
	{"diagnostics.c.unknown", func(s *settings, value any) error { return setLevel(&s.c.unknown, value) }},
	{"diagnostics.c.conditional", func(s *settings, value any) error { return setLevel(&s.c.conditional, value) }},
	{"diagnostics.go.nonterminating", func(s *settings, value any) error { return setLevel(&s.golang.nonterminating, value) }},
	{"diagnostics.go.unknown", func(s *settings, value any) error { return setLevel(&s.golang.unknown, value) }},
	{"diagnostics.go.conditional", func(s *settings, value any) error { return setLevel(&s.golang.conditional, value) }},
}

func setAnalyse(s *settings, value any) error {
	if value != "onSave" && value != "onType" {
		return errors.New(`expected "onSave" or "onType"`)
	}
	s.onType = value == "onType"
	return nil
}

func setHinted(s *settings, value any) error {
	name, _ := value.(string)
	level := slices.Index([]string{"hangs", "notable", "proved", "all"}, name)
	if level < 0 {
		return errors.New(`expected "hangs", "notable", "proved" or "all"`)
	}
	s.hinted = hintLevel(level)
	return nil
}

func setTimeout(s *settings, value any) error {
	text, _ := value.(string)
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout <= 0 {
		return errors.New(`expected a positive duration such as "2s" or "500ms"`)
	}
	s.timeout = timeout
	return nil
}

func setTemplates(s *settings, value any) error {
	var list string
	if err := setTyped(&list, value, `a string such as "affine, 2-lex"`); err != nil {
		return err
	}
	templates, err := analysis.ParseTemplates(list)
	if err == nil {
		s.templateList, s.templates = list, templates
	}
	return err
}

var (
	// severalWords finds what a shell would have split, but lets a path or a definition have spaces.
	severalWords = regexp.MustCompile(`^-(I|D|U|include|isystem|iquote|idirafter)\s|\s-([IDU]\S|std=)|^-(f|m|std=)[\w=-]*\s`)
	needsOperand = regexp.MustCompile(`^-(I|D|U|include|isystem|iquote|idirafter)$`)
)

func setFlags(s *settings, value any) error {
	const expected = `a list of gcc's flags such as ["-Iinclude", "-DN=4"]`
	var list []any
	if err := setTyped(&list, value, expected); err != nil {
		return err
	}
	var flags []string
	previous := ""
	for i, item := range list {
		word, _ := item.(string)
		switch {
		case word == "", word[0] != '-' && word[0] != '@' && !strings.HasPrefix(previous, "-"):
			return errors.New("expected " + expected)
		case severalWords.MatchString(word):
			return fmt.Errorf("expected a string for each word of %q", shorten(word, 80))
		case i == len(list)-1 && needsOperand.MatchString(word):
			return fmt.Errorf("expected an operand after %s", word)
		}
		flags, previous = append(flags, word), word
	}
	s.build.flags = flags
	return nil
}

var buildTag = regexp.MustCompile(`^[\pL\pN_.]+$`)

func setTags(s *settings, value any) error {
	const expected = `a list of build tags such as ["integration", "purego"]`
	var list []any
	if err := setTyped(&list, value, expected); err != nil {
		return err
	}
	var tags []string
	for _, item := range list {
		tag, _ := item.(string)
		if !buildTag.MatchString(tag) {
			return errors.New("expected " + expected)
		}
		tags = append(tags, tag)
	}
	s.build.tags = tags
	return nil
}

const trustSetting = "trusted"

// distrusts is asked of every layer, so that a workspace's own settings cannot overrule the editor. A bad value counts as false.
func (v values) distrusts() bool { return v[trustSetting] != nil && v[trustSetting] != true }

func setLevel(level *protocol.DiagnosticSeverity, value any) error {
	switch value {
	case "error":
		*level = protocol.DiagnosticSeverityError
	case "warning":
		*level = protocol.DiagnosticSeverityWarning
	case "information":
		*level = protocol.DiagnosticSeverityInformation
	case "hint":
		*level = protocol.DiagnosticSeverityHint
	case "off":
		*level = off
	default:
		return errors.New(`expected "error", "warning", "information", "hint" or "off"`)
	}
	return nil
}

func setTyped[T any](setting *T, value any, expected string) error {
	typed, ok := value.(T)
	if !ok {
		return errors.New("expected " + expected)
	}
	*setting = typed
	return nil
}

// values holds settings as a client sends them. Names that are not the
// server's are left alone, since an editor keeps its own in the same section.
type values map[string]any

const sectionName = "lariat"

// section reads settings that are bare or wrapped in "lariat", and reports
// whether they were meant for this server.
func section(data []byte) (values, bool) {
	var all values
	if json.Unmarshal(data, &all) != nil {
		return nil, false
	}
	if wrapped, found := all[sectionName]; found {
		inner, _ := wrapped.(map[string]any)
		return inner, true
	}
	for _, setting := range setters {
		if _, value := all.find(setting.name); value != nil {
			return all, true
		}
	}
	return nil, false
}

// find follows a dotted name through nested objects. It stops early, and
// returns the name so far, at a value that should have been an object.
func (v values) find(name string) (reached string, value any) {
	if value, found := v[name]; found {
		return name, value
	}
	first, rest, _ := strings.Cut(name, ".")
	switch inner := v[first].(type) {
	case map[string]any:
		reached, value = values(inner).find(rest)
		return first + "." + reached, value
	case []any:
		if len(inner) == 0 { // Lua's empty table
			return name, nil
		}
	}
	return first, v[first]
}

// readSettings takes each setting from the first layer that has it. A bad value
// gives the default and a complaint.
func readSettings(layers ...values) (s settings, complaints []string) {
	s = defaultSettings()
	s.build.isUntrusted = slices.ContainsFunc(layers, values.distrusts)
	for _, setting := range setters {
		fallback := "the default"
		if setting.name == trustSetting {
			fallback = "false"
		}
		for _, layer := range layers {
			name, value := layer.find(setting.name)
			if value == nil {
				continue
			}
			err := errors.New("expected an object")
			if name == setting.name {
				err = setting.set(&s, value)
			}
			if err != nil {
				complaints = append(complaints, fmt.Sprintf("The setting %s.%s is %s: %v. Lariat uses %s instead.",
					sectionName, name, shorten(string(raw(value)), 80), err, fallback))
			}
			break
		}
	}
	return s, complaints
}
