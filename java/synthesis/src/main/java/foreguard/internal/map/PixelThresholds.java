package foreguard.internal.map;

/**
 * Tells free pixels from the rest, as ROS's map_server does. Its releases differ on the alpha
 * channel, so a pixel is free only if it is opaque, and free with or without alpha in the mean.
 */
record PixelThresholds(Mode mode, boolean negate, double freeBelow, double occupiedAbove) {
  enum Mode {
    TRINARY,
    SCALE,
    RAW
  }

  /** Judges an opaque pixel whose three colours add up to {@code sum}, out of {@code full}. */
  boolean isFree(long sum, long full, boolean hasAlpha) {
    if (mode == Mode.RAW) {
      return Math.round(255.0 * sum / full) == 0;
    }
    return isLight(sum, full)
        && (!hasAlpha || mode != Mode.TRINARY || isLight(3 * sum + full, 4 * full));
  }

  private boolean isLight(long sum, long full) {
    double occupancy = (double) (negate ? sum : full - sum) / full;
    return occupancy < freeBelow && occupancy <= occupiedAbove;
  }
}
