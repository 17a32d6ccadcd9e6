package gobuild

import (
	"cmp"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// Including returns the build that takes a file and differs least from this one. It returns nil if there is none.
func (b *Build) Including(path, text string) *Build {
	tags := tagsOf(text)
	switchable := slices.DeleteFunc(slices.Clone(tags), func(tag string) bool { return isPlatformTag(tag) || releaseOf(tag) > 0 })
	switchable = switchable[:min(len(switchable), mostSwitched)]
	var variants []variant
	for _, p := range slices.Concat([]platform{b.platform()}, ports, otherPlatforms) {
		for _, release := range b.releasesFor(tags) {
			for _, switched := range subsetsOf(switchable) {
				variants = append(variants, variant{p, release, switched})
			}
		}
	}
	slices.SortStableFunc(variants, func(x, y variant) int { return cmp.Compare(x.distanceFrom(b), y.distanceFrom(b)) })
	for _, v := range variants {
		if other := b.with(v); other.Takes(path, text) {
			return other
		}
	}
	return nil
}

// Limits on the tags of one constraint that are tried both ways, and on the releases that are tried.
const (
	mostSwitched = 8
	mostTried    = 4
)

// variant is a way to change a build.
type variant struct {
	platform platform
	// release is the minor number of the last release tag.
	release int
	// switched holds the tags that are on if the build has them off, and the reverse.
	switched []string
}

func (v variant) distanceFrom(b *Build) int {
	distance := len(v.switched)
	own := b.platform()
	for _, differs := range []bool{v.platform.os != own.os, v.platform.arch != own.arch, v.release != len(b.context.ReleaseTags)} {
		if differs {
			distance++
		}
	}
	return distance
}

// with returns a changed copy of the build.
func (b *Build) with(v variant) *Build {
	other := *b
	c := &other.context
	c.BuildTags, c.ToolTags = slices.Clone(c.BuildTags), slices.Clone(c.ToolTags)
	other.changes = &changes{port: portFor(v.platform, b.platform()), importTags: slices.Clone(c.BuildTags)}
	if v.platform != b.platform() {
		other.moveTo(v.platform)
	}
	if v.release != len(c.ReleaseTags) {
		c.ReleaseTags = nil
		other.reach("go1." + strconv.Itoa(v.release))
		other.changes.note("the release tags of go1."+strconv.Itoa(v.release), false)
	}
	for _, tag := range v.switched {
		other.switchTag(tag)
	}
	return &other
}

func (b *Build) moveTo(p platform) {
	c := &b.context
	if p.arch != c.GOARCH {
		c.ToolTags = slices.DeleteFunc(c.ToolTags, func(tag string) bool { return strings.HasPrefix(tag, c.GOARCH+".") })
	}
	// The go command turns cgo off when it builds for another machine.
	c.GOOS, c.GOARCH, c.CgoEnabled = p.os, p.arch, false
	b.changes.isMoved = true
	b.changes.note("GOOS="+p.os+" GOARCH="+p.arch, true)
}

func (b *Build) switchTag(tag string) {
	c := &b.context
	var isOn bool
	switch {
	case tag == "cgo":
		c.CgoEnabled = !c.CgoEnabled
		isOn = c.CgoEnabled
	case tag == "gc" || tag == "gccgo":
		c.Compiler = map[string]string{"gc": "gccgo", "gccgo": "gc"}[c.Compiler]
		isOn = c.Compiler == tag
	case isToolTag(tag):
		name := tag
		if tag == "boringcrypto" {
			// Package go/build knows this one by another name.
			name = "goexperiment.boringcrypto"
		}
		isOn = !slices.Contains(c.ToolTags, name)
		setToolTag(c, name, isOn)
	default:
		isOn = !slices.Contains(c.BuildTags, tag)
		c.BuildTags = slices.DeleteFunc(c.BuildTags, func(other string) bool { return other == tag })
		if isOn {
			c.BuildTags = append(c.BuildTags, tag)
		}
		b.changes.importTags = c.BuildTags
	}
	article := map[bool]string{true: "the", false: "no"}[isOn]
	b.changes.note(article+" tag `"+tag+"`", !isToolTag(tag))
}

// releasesFor returns the build's own release, and then those nearest to it at which one of some tags turns.
func (b *Build) releasesFor(tags []string) []int {
	own := len(b.context.ReleaseTags)
	releases := []int{own}
	for _, tag := range tags {
		if release := releaseOf(tag); release > own {
			releases = append(releases, release)
		} else if release > 0 {
			releases = append(releases, release-1)
		}
	}
	slices.SortStableFunc(releases, func(x, y int) int { return cmp.Compare(max(x-own, own-x), max(y-own, own-y)) })
	return releases[:min(len(releases), mostTried)]
}

// releaseOf returns the minor number of a tag such as "go1.10", and 0 for any other tag.
func releaseOf(tag string) int {
	minor, isRelease := strings.CutPrefix(tag, "go1.")
	if !isRelease {
		return 0
	}
	release, _ := strconv.Atoi(minor)
	return release
}

func isPlatformTag(tag string) bool {
	return tag == "unix" || slices.ContainsFunc(slices.Concat(ports, otherPlatforms), func(p platform) bool { return p.os == tag || p.arch == tag })
}

// isToolTag reports whether the toolchain sets a tag, and not the user.
func isToolTag(tag string) bool {
	return strings.Contains(tag, ".") || slices.Contains([]string{"cgo", "gc", "gccgo", "race", "msan", "asan", "boringcrypto"}, tag)
}

// tagsOf returns those that a file's constraints name. An import of "C" counts as `cgo`.
func tagsOf(text string) (tags []string) {
	add := func(tag string) bool {
		if !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
		return false
	}
	file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly|parser.ParseComments)
	if UsesCgo(file) {
		add("cgo")
	}
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if written, err := constraint.Parse(comment.Text); err == nil && comment.Pos() < file.Package {
				// Eval asks about every tag, whatever the answers are.
				written.Eval(add)
			}
		}
	}
	return tags
}

func subsetsOf(tags []string) [][]string {
	subsets := [][]string{nil}
	for _, tag := range tags {
		for _, subset := range subsets {
			subsets = append(subsets, append(slices.Clip(subset), tag))
		}
	}
	return subsets
}
