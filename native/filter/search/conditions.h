// What a search is to meet: functions of the input, called rows, that should all be at least 0. The hard rows come
// first and define U. The QP defines these two functions.
#pragma once

#include "elementary/arithmetic.h"

static inline int rowCount(const Filter* filter);
static void writeRows(Filter* filter, const double* input, double* rows);
