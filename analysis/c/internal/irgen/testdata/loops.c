// Variables stay in named registers, and accesses have their tags.
struct node { int value; struct node *next; short counts[2]; unsigned flag : 3; };

int sum(int *p, int n) {
  int s = 0;
  while (n--) s += p[n];
  return s;
}

void walk(struct node *p, volatile char *port) {
  for (; p && p->value > 0; p = p->next) *port = p->counts[1] + p->flag;
}

typedef struct { int x; } point, vector;

void shift(point *p, vector *by) { p->x += by->x; }
