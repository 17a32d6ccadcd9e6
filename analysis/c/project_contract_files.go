package c

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/internal/source"
)

var wordPattern = regexp.MustCompile(`[\pL_$][\pL\d_$]*`)

// contractWords gives the words of a file that has a contract. Any other file is only searched for one string, and is not lexed.
var contractWords = disk.Format[map[string]bool]{Name: "contracts", Limit: source.MaxFileSize >> 20, IsSlight: true, Decode: wordsIfContracted}

func wordsIfContracted(data []byte) (map[string]bool, error) {
	text, err := build.DecodeText(data)
	if err != nil || !cpp.MayHoldContract(text) {
		return nil, err
	}
	words := map[string]bool{}
	for _, word := range wordPattern.FindAllString(text, -1) {
		words[word] = true
	}
	return words, nil
}

// contractFiles are the files of a project that have a contract. Nothing in it changes once it is made.
type contractFiles struct {
	// words holds those of each, by its path.
	words map[string]map[string]bool
	// view has seen all the files that were searched.
	view *disk.View
}

// contractFilesAround searches a file's project. In a batch, the files of one folder share a search.
func (r *Reader) contractFilesAround(s Source) *contractFiles {
	if !s.InBatch {
		return r.searchForContracts(s)
	}
	key := fmt.Sprintf("%q %q", filepath.Dir(s.Path), s.Settings)
	stored, _ := r.searches.LoadOrStore(key, sync.OnceValue(func() *contractFiles { return r.searchForContracts(s) }))
	search, _ := stored.(func() *contractFiles)
	return search()
}

func (r *Reader) searchForContracts(s Source) *contractFiles {
	found := &contractFiles{words: map[string]map[string]bool{}, view: r.cache.View(s.Unsaved)}
	for _, path := range build.TextsAround(found.view, s.Path, s.Settings) {
		// A file that cannot be read gets no verdict, and so assumes nothing.
		if words, _ := contractWords.Read(found.view, path); len(words) > 0 {
			found.words[path] = words
		}
	}
	return found
}

// named returns those of some names that are in any of the files but one.
func (c *contractFiles) named(names []string, except string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		for path, words := range c.words {
			if path != except && words[name] {
				return false
			}
		}
		return true
	})
}
