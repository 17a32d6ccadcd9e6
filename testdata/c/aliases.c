int level;
extern int old_level;
#pragma weak old_level = level

void a_pragma_gives_a_second_name(void) {
  for (level = 0; level < 10; level++) old_level = 0; // want not terminates
}
