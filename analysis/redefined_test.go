package analysis_test

import (
	"os"
	"path/filepath"
	"testing"

	"lariat/analysis"
)

// The first loop of each text has an invariant that holds only with another definition of its macro.
func TestCommentOnRedefinedMacro(t *testing.T) {
	prover := newProver(t, "")
	for name, text := range map[string]string{
		"with arguments": `struct pair { int n, m; };
#define LEN(p) ((p)->n)
void f(struct pair *p, int x) {
  p->n = 1, p->m = 2;
  x += LEN(p);
#undef LEN
#define LEN(p) ((p)->m)
  // lariat: invariant LEN(p) == 1
  while (x > 0) x -= p->n;
}`,
		"after the function": `#define K 1
void f(int x) {
  int y = 2;
  // lariat: invariant y == K
  do x--; while (x > 0);
}
#undef K
#define K 2
// lariat: requires x == K
void g(int x) {}`,
		"after the loop": `#define K 1
void f(int x, int z) {
  int y = 2;
  // lariat: invariant y == K
  do x--; while (x > 0);
#undef K
#define K 2
  // lariat: invariant y == K
  while (z > 0) z--;
}`,
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "a.c")
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			_, file := parseFile(t, path)
			if result := prover.Prove(t.Context(), file.Loops[0], analysis.Options{}); len(result.Broken) != 1 {
				t.Errorf("got %v, want one broken comment", result.Broken)
			}
		})
	}
}
