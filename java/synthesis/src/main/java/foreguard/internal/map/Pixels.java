package foreguard.internal.map;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Cells;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.PackedColorModel;
import java.util.BitSet;
import java.util.OptionalInt;

/**
 * A decoded image, whose top row is the map's last. Its samples are taken as they are stored, since
 * the JDK's colour conversion would brighten a grey.
 *
 * @param white the sample of full brightness, if it is not the largest that the depth holds
 * @param clearGrey a grey that is transparent, whatever its alpha
 */
record Pixels(BufferedImage image, OptionalInt white, OptionalInt clearGrey, boolean lossy) {
  Pixels {
    ColorModel model = image.getColorModel();
    int space = model.getColorSpace().getType();
    int type = model.getTransferType();
    boolean whole =
        type == DataBuffer.TYPE_BYTE
            || type == DataBuffer.TYPE_USHORT
            || model instanceof PackedColorModel;
    if (!whole || (space != ColorSpace.TYPE_GRAY && space != ColorSpace.TYPE_RGB)) {
      throw new InvalidInputException(
          "its pixels are not grey or RGB of up to 16 bits; save it with such pixels");
    }
  }

  Cells cells(PixelThresholds thresholds) {
    int width = image.getWidth();
    int bands = image.getRaster().getNumBands();
    int[] samples = new int[width * bands];
    var free = new BitSet();
    for (int row = 0; row < image.getHeight(); row++) {
      image.getRaster().getPixels(0, image.getHeight() - 1 - row, width, 1, samples);
      boolean isFree = false;
      for (int column = 0; column < width; column++) {
        boolean repeats = bands == 1 && column > 0 && samples[column] == samples[column - 1];
        isFree = repeats ? isFree : isFree(samples, column * bands, thresholds);
        free.set(row * width + column, isFree);
      }
    }
    return new Cells(width, image.getHeight(), free);
  }

  private boolean isFree(int[] samples, int at, PixelThresholds thresholds) {
    ColorModel model = image.getColorModel();
    if (model instanceof IndexColorModel palette) {
      int i = samples[at];
      return palette.getAlpha(i) == 255
          && thresholds.isFree(
              palette.getRed(i), palette.getGreen(i), palette.getBlue(i), model.hasAlpha(), lossy);
    }
    int colours = model.getNumColorComponents();
    boolean opaque = !model.hasAlpha() || shade(samples, at, colours) == 255;
    return opaque
        && samples[at] != clearGrey.orElse(-1)
        && thresholds.isFree(
            shade(samples, at, 0),
            shade(samples, at, colours / 2),
            shade(samples, at, colours - 1),
            model.hasAlpha(),
            lossy);
  }

  private double shade(int[] samples, int at, int band) {
    int largest = white.orElse((1 << image.getColorModel().getComponentSize(band)) - 1);
    if (samples[at + band] > largest) {
      throw new InvalidInputException(
          "a pixel is %s, and its largest shade is %s; copy or save the image again"
              .formatted(samples[at + band], largest));
    }
    return 255.0 * samples[at + band] / largest;
  }
}
