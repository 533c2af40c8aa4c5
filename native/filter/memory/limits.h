// The sizes of the filter's arrays.
#pragma once

// A choice between inputs looks only at so many obstacles.
#define GUARD_NEAREST (GUARD_MAX_OBSTACLES < 4 ? GUARD_MAX_OBSTACLES : 4)

// The rows of U, and then those of the QP or those of the fallback's barrier.
#define GUARD_QP_ROWS (3 * GUARD_MAX_OBSTACLES)
#if HAS_ROBOT
#define GUARD_PART_ROWS 0
#else
#define GUARD_PART_ROWS (GUARD_NEAREST * GUARD_PARTS + 1)
#endif
#define GUARD_ROWS (GUARD_HARD_ROWS + (GUARD_QP_ROWS > GUARD_PART_ROWS ? GUARD_QP_ROWS : GUARD_PART_ROWS))
#define GUARD_PLANES (GUARD_ROWS + GUARD_INPUTS)
#define GUARD_ANCHORS 16
#define GUARD_SEGMENT_STEPS 8
#define GUARD_HALVINGS 12
#define GUARD_DIPS 16

// A loop may step 4 times as often as its period says, and lose no input under way. The watcher looks further back.
#define GUARD_SENT (4 * (GUARD_MAX_DELAY + 1) + 32 * GUARD_TUBES)

// Without tubes, these have only as much room as the code that is left out needs to compile.
#define GUARD_TUBE_KNOTS (GUARD_TUBES ? GUARD_MAX_DELAY + GUARD_PATH_KNOTS : 1)
#define GUARD_GENERATORS (GUARD_TUBES ? 2 * GUARD_CONSTANTS + 48 * (GUARD_NX + 2) : 1)
#define GUARD_GUESSES (GUARD_TUBES ? 18 : 1)
