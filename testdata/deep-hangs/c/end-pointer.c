const unsigned char *find(const unsigned char *item, const unsigned char *end, unsigned char kind) {
  while (item + 1 < end) { // want nonterminating
    if (item[1] == kind) return item;
    item += item[0];
  }
  return 0;
}
