// A safety filter: it changes a controller's input as little as is needed to keep every constraint.
//
//   static guard_filter filter;
//   guard_init(&filter, 0.02);
#if HAS_TABLE
//   int obstacle = guard_add(&filter);
//   guard_place(&filter, obstacle, axis, offset, velocity);
#endif
#if HAS_CLOUDS
//   guard_set_cloud(&filter, cloud, t, points, count);
#endif
//   guard_status status = guard_step(&filter, t, state, baseline, input);
//
// All that changes is in the guard_filter, which belongs to one thread at a time and may be copied. A call that returns
// false or -1 was refused: guard_error says why, and steps report GUARD_INVALID_INPUT until guard_clear_error.
#ifndef GUARD_H
#define GUARD_H

#include <stdbool.h>
#if HAS_MAPS
#include <stddef.h>
#include <stdint.h>
#endif

#include "sizes.h"

#ifdef __cplusplus
extern "C" {
#endif

// The outcome of a step. The input is inside U in every case. Only the first two are safe.
typedef enum guard_status {
  GUARD_UNCHANGED,   // The baseline has a plan, and is returned bit for bit.
  GUARD_CORRECTED,   // The input is one near the baseline that has a plan.
  GUARD_INFEASIBLE,  // No plan was found. The input is the fallback's, or one that does no more harm.
#if HAS_TABLE
  GUARD_OUTSIDE_TABLE,  // The same, beyond the table along an axis that the obstacle is not placed on.
  GUARD_UNCERTIFIED,    // The same, in a cell of the table that has no value.
  GUARD_INVALID_INPUT   // Something was NaN or infinite, a call was refused, or no obstacle was added yet.
#else
  GUARD_OUTSIDE_TABLE,  // Only a table's filter gives this status,
  GUARD_UNCERTIFIED,    // or this one.
  GUARD_INVALID_INPUT,  // Something was NaN or infinite, or a call was refused.
  GUARD_STALE_CLOUD     // A cloud is missing, too old, from the future, blind or refused. The fallback acts.
#endif
} guard_status;

// Start from guard_defaults. Times are in the unit of the dynamics.
typedef struct guard_settings {
  double period;                            // The time for which each input is applied.
  double slope;                             // Of alpha above zero. A larger one approaches faster.
  double margin;                            // A rate of the barrier, held in reserve.
  double lookahead;                         // Of the barrier condition.
  double delay;                             // Until an input acts. It must be 0 with a robust table.
  double norm[GUARD_INPUTS][GUARD_INPUTS];  // Weighs a correction. Symmetric and positive definite.
  int substeps;                             // RK4 steps in a prediction; 0 for as many as the dynamics need.
  bool plans;                               // Without, a status says only that the paper's conditions are met.
  bool recover;                             // Whether the filter drives out of a broken constraint by itself.
  bool watch;  // Whether it learns from the errors of its predictions, and allows for them.
} guard_settings;

// How the plant differs from the model, as far as a filter was told or has seen. The filter plans with
// x' = gain f(x, u) + bias, and keeps a reserve for the noise, the rate error and all declared bounds.
typedef struct guard_plant_estimate {
  double delay;                     // The time until an input acts that explains the states best.
  double noise[GUARD_STATES];       // The most by which a measurement errs: as declared, or more if seen so.
  double gain[GUARD_STATES];        // It is 1 for an exact model.
  double bias[GUARD_STATES];        // What is added to a rate.
  double rate_error[GUARD_STATES];  // What neither those nor the declared bounds explain.
  bool exceeds_bounds;              // Whether the plant has been seen to leave what was declared.
} guard_plant_estimate;

#if HAS_TABLE
// A shift that varies. A step calls it at its own time and as far ahead as a plan may reach, and finds every dip
// that lasts for a 4,000th of that. The first step after guard_vary_shift calls it some 4,000 times more than later
// ones.
typedef double (*guard_shift_function)(double time, void* context);
#endif

#include "filter/filter_state.h"

// Makes a filter with default settings but for the period.
bool guard_init(guard_filter* filter, double period);

// Returns the default settings, to be changed and given to guard_configure.
guard_settings guard_defaults(double period);

// Makes a filter with these settings.
bool guard_configure(guard_filter* filter, const guard_settings* settings);

#if HAS_TABLE
// Adds a copy of the table's constraint, not yet placed or shifted. Returns its number, the lowest that is free.
int guard_add(guard_filter* filter);

// Removes an obstacle. The others keep their numbers.
bool guard_remove(guard_filter* filter, int obstacle);

// Places an obstacle along one state. Do so for every position, even at 0. The offset is that at the time of the next
// step, and moves on from there with the velocity.
bool guard_place(guard_filter* filter, int obstacle, int axis, double offset, double velocity);

// Turns an obstacle anticlockwise about its own origin, if its problem has a pose.
bool guard_turn(guard_filter* filter, int obstacle, double angle, double rate);

// Adds a constant to an obstacle's barrier and constraint. For a disc, it is the table's radius less the obstacle's.
bool guard_shift(guard_filter* filter, int obstacle, double shift);

// The same for a shift that varies.
bool guard_vary_shift(guard_filter* filter, int obstacle, guard_shift_function shift, void* context);
#else
#include "filter/problem_calls.h"
#endif

// Filters one input. The baseline may be outside U, and the input may be the baseline's own array. If the
// time, the state or the baseline is not finite, the fallback's input stands in for the baseline.
guard_status guard_step(guard_filter* filter, double time, const double* state, const double* baseline, double* input);

#if HAS_TABLE
// Forgets the plan, the inputs under way and all that was seen of the plant. The obstacles stay.
#else
// Forgets the plan, the inputs under way, the clouds and all that was seen of the plant, so that the time may start
// again. The maps and the parameters stay.
#endif
void guard_reset(guard_filter* filter);

// Returns how the plant was taken to differ from the model in the last step.
guard_plant_estimate guard_estimate(const guard_filter* filter);

// Returns why the first call was refused, or a null pointer.
const char* guard_error(const guard_filter* filter);

// Lets steps be safe again after a refused call. A filter whose settings were refused stays in error.
void guard_clear_error(guard_filter* filter);

// Returns whether the input of a step is known to be safe.
bool guard_is_safe(guard_status status);

// Returns a status's name, such as "outside_table".
const char* guard_status_name(guard_status status);

// Returns whether the last baseline was changed so that the fallback stays possible, or replaced by its input.
bool guard_fallback_acts(const guard_filter* filter);

// Writes one knot of the last step's plan, from 0. Returns false, with nothing written, past its end.
bool guard_plan(const guard_filter* filter, int knot, double* time, double* state, double* input);

#if HAS_TABLE
// Returns the obstacle that forced the last step's correction, or was violated most; or -1.
int guard_binding(const guard_filter* filter);

// Returns an obstacle's barrier at the last step: NaN if it took no part, -infinity if the table had no value.
double guard_barrier(const guard_filter* filter, int obstacle);

// Returns whether a step has seen a shift that is negative, too large for the table, or falls too fast.
bool guard_shift_breached(const guard_filter* filter, int obstacle);

// Returns an obstacle's constraint, which is negative where it is broken; NaN if there is no such obstacle.
double guard_clearance(const guard_filter* filter, int obstacle, double time, const double* state);

// Returns H at a state of the table's own frame, or -infinity where it has no value.
double guard_value(const double* state);

// Writes the model's rates, with any disturbances and uncertain constants at their midpoints.
void guard_dynamics(const double* state, const double* input, double* rate);
#else
// Returns h with the present parameters, maps and clouds. It is negative where the constraint is broken.
double guard_clearance(const guard_filter* filter, double time, const double* state);

// Writes the model's rates at the present parameters, with any disturbances and uncertain constants at their midpoints.
void guard_dynamics(const guard_filter* filter, const double* state, const double* input, double* rate);
#endif

// A file that has other limits than the filter's own would give it too little memory. So it fails to link.
#if HAS_TABLE
#define GUARD_JOIN(obstacles, delay, tubes) \
  guard_compiled_with_max_obstacles_##obstacles##_and_max_delay_##delay##_and_tubes_##tubes
#define GUARD_LIMITS_OF(obstacles, delay, tubes) GUARD_JOIN(obstacles, delay, tubes)
#define GUARD_LIMITS GUARD_LIMITS_OF(GUARD_MAX_OBSTACLES, GUARD_MAX_DELAY, GUARD_TUBES)
#else
#define GUARD_JOIN(points, delay, tubes) \
  guard_compiled_with_max_points_##points##_and_max_delay_##delay##_and_tubes_##tubes
#define GUARD_LIMITS_OF(points, delay, tubes) GUARD_JOIN(points, delay, tubes)
#define GUARD_LIMITS GUARD_LIMITS_OF(GUARD_MAX_POINTS, GUARD_MAX_DELAY, GUARD_TUBES)
#endif
void GUARD_LIMITS(void);
#define guard_init(filter, period) (GUARD_LIMITS(), guard_init(filter, period))
#define guard_configure(filter, settings) (GUARD_LIMITS(), guard_configure(filter, settings))

#ifdef __cplusplus
}
#endif

#endif
