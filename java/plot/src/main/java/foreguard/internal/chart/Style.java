package foreguard.internal.chart;

import foreguard.internal.output.Printable;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.Graphics2D;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;

/** The look of every figure. Colours are Okabe and Ito's, which colour-blind readers tell apart. */
public final class Style {
  public static final Color BLUE = new Color(0x0072B2);
  public static final Color VERMILION = new Color(0xD55E00);
  public static final Color GREEN = new Color(0x009E73);
  public static final Color ORANGE = new Color(0xE69F00);
  public static final Color PURPLE = new Color(0xCC79A7);
  public static final Color SKY = new Color(0x56B4E9);
  public static final Color YELLOW = new Color(0xF0E442);
  public static final Color INK = new Color(0x222222);
  public static final Color GREY = new Color(0x808080);
  public static final Color PALE = new Color(0xD0D0D0);

  static final Font TEXT = loadFont().deriveFont(12f);
  static final Font SMALL = TEXT.deriveFont(10.5f);
  static final Font TITLE = TEXT.deriveFont(14f);

  static final List<Color> SERIES =
      List.of(BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, INK, YELLOW);

  private Style() {}

  /** Writes text centred on a point of the page. */
  static void write(Graphics2D graphics, String text, Font font, double x, double y) {
    graphics.setColor(INK);
    graphics.setFont(font);
    TextUtils.drawAlignedString(
        Printable.line(text), graphics, (float) x, (float) y, TextAnchor.CENTER);
  }

  /** Returns an axis with at most about {@code ticks} round ticks, the same in every locale. */
  static NumberAxis axis(String label, Range range, double ticks) {
    var axis = new NumberAxis(Printable.line(label));
    axis.setRange(range);
    double size = Math.max(Math.abs(range.getLowerBound()), Math.abs(range.getUpperBound()));
    var symbols = DecimalFormatSymbols.getInstance(Locale.ROOT);
    symbols.setMinusSign('−');
    var format = new DecimalFormat(size < 1e-3 || size >= 1e6 ? "0.####E0" : "0.########", symbols);
    axis.setTickUnit(new NumberTickUnit(roundStep(range.getLength() / ticks), format));
    axis.setLabelFont(TEXT);
    axis.setTickLabelFont(SMALL);
    axis.setLabelPaint(INK);
    axis.setTickLabelPaint(INK);
    axis.setTickMarkPaint(INK);
    axis.setAxisLineVisible(false);
    return axis;
  }

  /** Returns the least of 1, 2 and 5 times a power of ten that is at least {@code step}. */
  public static double roundStep(double step) {
    double decade = Math.pow(10, Math.floor(Math.log10(step)));
    double digit = step / decade;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
  }

  /** With no system font, Java reads no font at all until it is given a font configuration. */
  private static Font loadFont() {
    try {
      try {
        return bundledFont();
      } catch (IOException noSystemFonts) {
        Path configuration = Files.createTempFile("foreguard-fonts", ".properties");
        configuration.toFile().deleteOnExit();
        Files.writeString(configuration, "version=1\nsequence.allfonts=default\n");
        System.setProperty("sun.awt.fontconfig", configuration.toString());
        return bundledFont();
      }
    } catch (IOException | FontFormatException e) {
      throw new IllegalStateException(
          "Java cannot draw text here. Install the freetype and fontconfig libraries.", e);
    }
  }

  private static Font bundledFont() throws IOException, FontFormatException {
    String name = "net/sf/jasperreports/fonts/dejavu/DejaVuSans.ttf";
    try (InputStream font = Style.class.getClassLoader().getResourceAsStream(name)) {
      return Font.createFont(Font.TRUETYPE_FONT, font);
    }
  }
}
