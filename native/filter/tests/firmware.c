// The least program that keeps the whole filter, to be linked for a microcontroller and measured.
#include "guard.h"

guard_filter filter;
double state[GUARD_STATES];
double input[GUARD_INPUTS];

int main(void) {
  guard_init(&filter, 0.02);
  return (int)guard_step(&filter, 0, state, input, input);
}
