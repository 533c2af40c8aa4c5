package foreguard.internal.solver;

import foreguard.internal.symbolic.Sparse;
import foreguard.runtime.internal.tape.Tape;

/**
 * One stage's functions and their derivatives, as tapes. The native struct Block says what each
 * tape takes and gives.
 */
record StageBlock(
    int rowCount,
    int costCount,
    Sparse jacobian,
    Sparse hessian,
    Tape values,
    Tape firstOrder,
    Tape secondOrder) {}
