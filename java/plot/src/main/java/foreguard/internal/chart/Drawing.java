package foreguard.internal.chart;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;

/** A part of a figure. */
public interface Drawing {
  /** Draws the data inside {@code area}, and ticks, labels and legends around it. */
  void draw(Graphics2D graphics, Rectangle2D area);
}
