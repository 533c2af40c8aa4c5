package foreguard.internal.map;

/**
 * Tells free pixels from the rest. The releases of ROS's map_server differ on how colours and alpha
 * make a shade, on its rounding and on a shade that meets a threshold, so a pixel is free only if
 * it is free for all of them. Shades run from 0 to 255, and need not be whole.
 */
record PixelThresholds(Mode mode, boolean negate, double freeBelow, double occupiedAbove) {
  private static final double WHITE = 255;

  /** What map_saver writes for an unknown cell, beside thresholds by which it may be free. */
  private static final double UNKNOWN = 205;

  /** Lossy compression blurs that grey. This is half its distance from the grey of a free cell. */
  private static final double BLUR = 24.5;

  /** Some releases compute an occupancy in single precision. */
  private static final double ROUNDING = 1e-6;

  enum Mode {
    TRINARY,
    SCALE,
    RAW
  }

  /** Judges an opaque pixel of an image, which may have an alpha channel and may be lossy. */
  boolean isFree(double red, double green, double blue, boolean hasAlpha, boolean lossy) {
    double mean = (red + green + blue) / 3;
    // GraphicsMagick's weights. Its grey is cut to 8 bits, which other decoders round upwards.
    double grey = (306 * red + 601 * green + 117 * blue) / 1024;
    if (!isFree(mean) || !isFree(Math.floor(grey)) || !isFree(Math.ceil(grey))) {
      return false;
    }
    if (mode != Mode.TRINARY) {
      return true;
    }
    double fromUnknown =
        Math.max(
            Math.abs(red - UNKNOWN), Math.max(Math.abs(green - UNKNOWN), Math.abs(blue - UNKNOWN)));
    return fromUnknown >= (lossy ? BLUR : 1) && (!hasAlpha || isFree((3 * mean + WHITE) / 4));
  }

  private boolean isFree(double shade) {
    if (mode == Mode.RAW) {
      return Math.round(shade) == 0;
    }
    double occupancy = (negate ? shade : WHITE - shade) / WHITE;
    return occupancy < Math.min(freeBelow, occupiedAbove) - ROUNDING;
  }
}
