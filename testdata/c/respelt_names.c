// A text in a comment has the meaning that it has there, though other code gives the same text another.
struct cell { int n; } first;
enum { FIRST };
#define AT 0
#define COUNT(p) ((p)->n)

/* lariat: requires a[k] > 0 */ /* want broken */
void hidden_by_constant(int *a, int k, int x) {
  {
    const int k = 1;
    while (x > 0) x -= a[k]; // want not terminates
  }
}

/* lariat: requires a[FIRST] > 0 */ /* want broken */
void hidden_by_enumerator(int *a, int x) {
  enum { FIRST = 1 };
  while (x > 0) x -= a[FIRST]; // want not terminates
}

/* lariat: requires p->n > 0 */ /* want broken */
void hidden_by_pointer(struct cell *p, int x) {
  {
    struct cell *p = &first;
    while (x > 0) x -= p->n; // want not terminates
  }
}

// lariat: requires a[AT] > 0
void same_macro(int *a, int x) {
  while (x > 0) x -= a[AT]; // want terminates
}

/* lariat: requires a[AT] > 0 */ /* want broken */
void other_macro(int *a, int x) {
#undef AT
#define AT 1
  while (x > 0) x -= a[AT]; // want not terminates
}

void macro_with_arguments(struct cell *p, int i) {
  // lariat: decreases COUNT(p) - i
  while (i < COUNT(p)) i++; // want terminates
}

// lariat: requires p->n > 0
void namesake_of_member(struct cell *p, int x) {
  int n = 0;
  while (x > n) x -= p->n; // want terminates
}

struct pair { int n, m; };
#define LEN(p) ((p)->n)

/* lariat: requires LEN(p) > 0 */ /* want broken */
void other_macro_with_arguments(struct pair *p, int x) {
#undef LEN
#define LEN(p) ((p)->m)
  while (x > 0) x -= LEN(p); // want not terminates
}

#define MEMBER n
#define STEP(p) ((p)->MEMBER)

/* lariat: requires STEP( p ) > 0 */ /* want broken */
void other_inner_macro(struct pair *p, int x) {
#undef MEMBER
#define MEMBER m
  while (x > 0) x -= STEP(p); // want not terminates
}

// lariat: requires STEP(p) > 0
void same_macro_with_arguments(struct pair *p, int x) {
  while (x > 0) x -= STEP(p); // want terminates
}
