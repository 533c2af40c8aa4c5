package foreguard.internal.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jspecify.annotations.Nullable;

/** A shape in data coordinates. JFreeChart's own annotation loses a level or upright line. */
final class ShapeLayer extends AbstractXYAnnotation {
  private final Shape shape;
  private final Color colour;
  private final @Nullable Stroke stroke;

  /** Without a stroke, the shape is filled. */
  ShapeLayer(Shape shape, Color colour, @Nullable Stroke stroke) {
    this.shape = shape;
    this.colour = colour;
    this.stroke = stroke;
  }

  @Override
  public void draw(
      Graphics2D graphics,
      XYPlot plot,
      Rectangle2D area,
      ValueAxis across,
      ValueAxis up,
      int rendererIndex,
      @Nullable PlotRenderingInfo info) {
    var toPage = AffineTransform.getTranslateInstance(area.getMinX(), area.getMaxY());
    toPage.scale(
        area.getWidth() / across.getRange().getLength(),
        -area.getHeight() / up.getRange().getLength());
    toPage.translate(-across.getLowerBound(), -up.getLowerBound());
    graphics.setColor(colour);
    if (stroke == null) {
      graphics.fill(toPage.createTransformedShape(shape));
    } else {
      graphics.setStroke(stroke);
      graphics.draw(toPage.createTransformedShape(shape));
    }
  }
}
