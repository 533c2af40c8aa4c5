package foreguard.internal.problem;

import foreguard.Objective;
import java.util.OptionalDouble;

/** How the mathematics becomes a finite program. All of it is compiled in. */
public record Discretisation(
    int steps,
    int substeps,
    int checksPerStep,
    Objective objective,
    OptionalDouble p,
    OptionalDouble offset) {}
