// The least program that keeps the whole filter, to be linked for a microcontroller and measured.
#include "guard.h"

guard_filter filter;
double state[GUARD_STATES];
double input[GUARD_INPUTS];

int main(void) {
  guard_init(&filter, 0.02);
  guard_place(&filter, guard_add(&filter), 0, 0, 0);
  return (int)guard_step(&filter, 0, state, input, input);
}
