package foreguard.internal.expr;

import foreguard.runtime.internal.measured.DistanceMap;

/** All that is not free on a map. */
public record Walls(DistanceMap map) implements Region {}
