// What a missing header's macro or type is given at file scope may be called, or written, from elsewhere.
#include "not_there.h"

static void in_table(int step) {
  for (int i = 0; i < 10; i += step) {} // want not terminates
}

static void in_pointer(int step) {
  for (int i = 0; i < 10; i += step) {} // want not terminates
}

static void registered(int step) {
  for (int i = 0; i < 10; i += step) {} // want not terminates
}

static int setting = 1, parameter = 1;

operations_t operations = {.run = in_table};
handler_t handler = in_pointer;
option_t options[] = {{"setting", &setting}};
module_init(registered);
static DEFINE_PARAMETER(knob, parameter);

void run(void) {
  in_table(1), in_pointer(1), registered(1);
}

void by_setting(void) {
  for (int i = 0; i < 10; i += setting) {} // want not terminates
}

void by_parameter(void) {
  for (int i = 0; i < 10; i += parameter) {} // want not terminates
}
