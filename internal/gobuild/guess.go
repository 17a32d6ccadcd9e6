package gobuild

import (
	"cmp"
	"go/build"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"lariat/internal/source"
)

// Guess returns the build that the go command would make, from its settings alone. It runs nothing.
// Tags, if there are any, replace those of GOFLAGS.
func Guess(m Module, tags []string) *Build {
	setting := settings()
	context := build.Default
	context.GOOS = cmp.Or(setting("GOOS"), runtime.GOOS)
	context.GOARCH = cmp.Or(setting("GOARCH"), runtime.GOARCH)
	isNative := context.GOOS == runtime.GOOS && context.GOARCH == runtime.GOARCH
	context.CgoEnabled = setting("CGO_ENABLED") == "1" || setting("CGO_ENABLED") != "0" && isNative
	context.ToolTags = slices.DeleteFunc(slices.Clone(context.ToolTags), func(tag string) bool {
		return context.GOARCH != build.Default.GOARCH && strings.HasPrefix(tag, build.Default.GOARCH+".")
	})
	for experiment := range strings.SplitSeq(setting("GOEXPERIMENT"), ",") {
		name, isOff := strings.CutPrefix(experiment, "no")
		setToolTag(&context, "goexperiment."+name, !isOff)
	}
	for _, flag := range goFlag.FindAllString(setting("GOFLAGS"), -1) {
		name, value, _ := strings.Cut(strings.Trim(flag, `-'"`), "=")
		switch name {
		case "tags":
			context.BuildTags = strings.Fields(strings.ReplaceAll(value, ",", " "))
		case "race", "msan", "asan":
			setToolTag(&context, name, value != "false" && value != "0")
		}
	}
	if len(tags) > 0 {
		context.BuildTags = tags
	}
	b := &Build{context: context}
	b.reach(m.GoVersion)
	return b
}

// goFlag matches one word of GOFLAGS, which may be quoted as a whole.
var goFlag = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

func setToolTag(context *build.Context, tag string, isOn bool) {
	context.ToolTags = slices.DeleteFunc(context.ToolTags, func(other string) bool { return other == tag })
	if isOn {
		context.ToolTags = append(context.ToolTags, tag)
	}
}

// settings returns a lookup in the environment, and then in the file that `go env -w` writes.
func settings() func(name string) string {
	written := map[string]string{}
	text, _ := source.ReadFile(SettingsFile())
	for line := range strings.Lines(text) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		written[name] = value
	}
	return func(name string) string { return cmp.Or(os.Getenv(name), written[name]) }
}

// SettingsFile returns the path of the file that `go env -w` writes, or "" if there is none.
func SettingsFile() string {
	switch path := os.Getenv("GOENV"); path {
	case "off":
		return ""
	case "":
		folder, err := os.UserConfigDir()
		if err != nil {
			return ""
		}
		return filepath.Join(folder, "go", "env")
	default:
		return path
	}
}
