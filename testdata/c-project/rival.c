// A second definition leaves the name without a body.
int defined_twice(int n) { return n; }
