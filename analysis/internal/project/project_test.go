package project_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
)

// texts is a source of printed modules. It notes which it is asked for.
type texts struct {
	files map[string]string
	mu    sync.Mutex
	read  []string
}

func (s *texts) Definers(_ context.Context, name string) (keys []string) {
	for _, key := range slices.Sorted(maps.Keys(s.files)) {
		if strings.Contains(s.files[key], "@"+name) {
			keys = append(keys, key)
		}
	}
	return keys
}

func (s *texts) Lower(ctx context.Context, key string) (*ir.Module, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.read = append(s.read, key)
	if ctx.Err() != nil {
		return nil, errors.New("cut short")
	}
	return ir.Parse(`module "` + key + `" pointer 64` + "\n" + s.files[key])
}

func define(header string) string { return "func " + header + " {\nb0:\nreturn\n}\n" }

// linked returns the name of the module in which `f`, as module `a` sees it, is defined.
func linked(t *testing.T, p *project.Project) string {
	a, err := p.Open(t.Context(), "a")
	if err != nil {
		t.Error(err)
		return ""
	}
	if definition, isDefined := p.Resolve(t.Context(), a, "f"); isDefined {
		return definition.Module.Name
	}
	return ""
}

func TestWhatANameLinksTo(t *testing.T) {
	declared, defined, local, weak := "func @f()", define("@f()"), define("local @f()"), define("weak @f()")
	library := &texts{files: map[string]string{"library": defined}}
	for _, c := range []struct{ name, a, b, c, want string }{
		{"its own definition", defined, defined, "", "a"},
		{"its own static", local, local, defined, "a"},
		{"the only other one", declared, local, defined, "c"},
		{"no guess among several", declared, defined, defined, ""},
		{"the one of its type", declared, define("@f(%0:i32)"), defined, "c"},
		{"any parameters, without a prototype", "func variadic @f()", define("@f(%0:i32)"), "", "b"},
		{"no object for a function", declared, "global @f size 1 align 1", "", "library"},
		{"an array of any length", "global external @f size 0 align 1", "global @f size 9 align 1", "", "b"},
		{"no object of another size", "global external @f size 4 align 4", "global @f size 8 align 8", "", ""},
		{"the library last", declared, declared, local, "library"},
		{"a strong one over its own weak one", weak, defined, "", "b"},
		{"no weak one beside a strong one of another type", weak, define("@f(%0:i32)"), "", ""},
		{"its own weak one over the library", weak, "", "", "a"},
		{"one of several copies", declared, weak, weak, "b"},
		{"no guess among weak ones that differ", declared, weak, "func weak @f() {\nb0:\nunwind\n}", ""},
	} {
		p := project.New(&texts{files: map[string]string{"a": c.a, "b": c.b, "c": c.c}}, library)
		if got := linked(t, p); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestAModuleIsReadOnDemandAndOnce(t *testing.T) {
	source := &texts{files: map[string]string{"a": "func @f()", "b": define("@f()"), "c": define("@g()")}}
	p := project.New(source)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() { linked(t, p) })
	}
	group.Wait()
	if !slices.Equal(source.read, []string{"a", "b"}) {
		t.Errorf("read %q", source.read)
	}
}

func TestAModuleThatCannotBeReadIsNamedOnce(t *testing.T) {
	p := project.New(&texts{files: map[string]string{"a": "func @f()", "b": "func @f( {"}})
	got := linked(t, p) + linked(t, p)
	if unread := p.Unread(); got != "" || len(unread) != 1 || unread[0].Key != "b" || unread[0].Err == nil {
		t.Errorf("got %q and %v", got, unread)
	}
}

func TestACancelledReadingIsTriedAgain(t *testing.T) {
	p := project.New(&texts{files: map[string]string{"a": define("@f()")}})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Open(ctx, "a"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if got := linked(t, p); got != "a" || len(p.Unread()) > 0 {
		t.Errorf("got %q and %v", got, p.Unread())
	}
}

// starting is a source that lists the initializers of its program.
type starting struct {
	*texts
	list []project.Initializer
}

func (s starting) Initializers(context.Context) ([]project.Initializer, error) { return s.list, nil }

func (starting) IsAlone(context.Context) bool { return false }

func (starting) MayCallMain(context.Context) bool { return false }

func TestWhatRunsBeforeAProgram(t *testing.T) {
	source := &texts{files: map[string]string{"b": define("local @g()"), "broken": "func @f( {"}}
	start := &ir.Module{Name: "a", Initializers: []string{"f"}}
	for _, c := range []struct {
		source project.Source
		want   string
	}{
		{source, "a.f"},
		{starting{source, []project.Initializer{{Key: "b", Name: "g"}}}, "b.g"},
		{starting{source, []project.Initializer{{Key: "b", Name: "g"}, {Key: "broken", Name: "f"}}}, "b.g?"},
	} {
		list, err := project.New(c.source).Initializers(t.Context(), start)
		var got string
		for _, initializer := range list {
			if initializer.Doubt != nil {
				got += "?"
			} else {
				got += initializer.Module.Name + "." + initializer.Name
			}
		}
		if got != c.want || err != nil {
			t.Errorf("got %q and %v, want %q", got, err, c.want)
		}
	}
}

func TestAnAliasLinksToItsTarget(t *testing.T) {
	p := project.New(&texts{files: map[string]string{"b": "alias @f = @g\n" + define("@f()") + define("local @g()")}})
	if found, isFound := p.Resolve(t.Context(), &ir.Module{}, "f"); !isFound || found.Function.Name != "g" {
		t.Errorf("got %v", found)
	}
}
