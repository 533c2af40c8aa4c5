package foreguard.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.Stroke;

/** The colour and the pattern of a line. */
public record Pen(Color colour, Stroke stroke) {
  public static Pen thin(Color colour) {
    return solid(colour, 0.8f);
  }

  public static Pen solid(Color colour) {
    return solid(colour, 1.8f);
  }

  public static Pen solid(Color colour, float width) {
    return new Pen(colour, new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
  }

  public static Pen dashed(Color colour) {
    return broken(colour, 1.5f, 6, 4);
  }

  public static Pen dotted(Color colour) {
    return broken(colour, 1f, 1.5f, 2.5f);
  }

  /** Returns the pen of one of several series, which differs from its neighbours in print too. */
  public static Pen series(int number) {
    Color colour = Style.SERIES.get(number % Style.SERIES.size());
    return switch (number % 3) {
      case 0 -> solid(colour);
      case 1 -> broken(colour, 1.8f, 7, 2.5f);
      default -> broken(colour, 1.8f, 7, 2, 2, 2);
    };
  }

  private static Pen broken(Color colour, float width, float... dashes) {
    return new Pen(
        colour, new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
  }

  void draw(Graphics2D graphics, Shape shape) {
    graphics.setColor(colour);
    graphics.setStroke(stroke);
    graphics.draw(shape);
  }
}
