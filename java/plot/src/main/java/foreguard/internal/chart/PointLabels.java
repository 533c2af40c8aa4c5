package foreguard.internal.chart;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes text beside a panel's dots where it fits: the earlier it is added, the surer its place.
 */
public final class PointLabels {
  private static final double HEIGHT = 12;
  private static final double LETTER_WIDTH = 6.2;
  private static final double GAP = 5;

  private final Panel panel;
  private final List<Label> labels = new ArrayList<>();
  private final List<Rectangle2D> taken = new ArrayList<>();

  private record Label(String text, Point2D dot, Point2D other) {
    Rectangle2D box(int corner) {
      double width = LETTER_WIDTH * text.length();
      return new Rectangle2D.Double(
          dot.getX() + (corner < 2 ? GAP : -GAP - width),
          dot.getY() + (corner % 2 == 0 ? -GAP / 2 - HEIGHT : GAP / 2),
          width,
          HEIGHT);
    }
  }

  /** Starts with no labels. */
  public PointLabels(Panel panel) {
    this.panel = panel;
  }

  /** Labels a dot, by preference on the side away from what it is compared with. */
  public void add(String text, Point2D dot, Point2D other) {
    Point2D at = panel.toPage.transform(dot, null);
    if (panel.area.contains(at)) {
      labels.add(new Label(text, at, panel.toPage.transform(other, null)));
      taken.add(new Rectangle2D.Double(at.getX() - 4, at.getY() - 4, 8, 8));
    }
  }

  /** Draws the labels, off these points of a line if it can. None covers a dot or another label. */
  public void drawAvoiding(List<Point2D> line) {
    List<Point2D> avoided = line.stream().map(at -> panel.toPage.transform(at, null)).toList();
    for (Label label : labels) {
      IntStream.range(0, 4)
          .mapToObj(label::box)
          .filter(box -> panel.area.contains(box) && taken.stream().noneMatch(box::intersects))
          .max(
              Comparator.comparing((Rectangle2D box) -> avoided.stream().noneMatch(box::contains))
                  .thenComparing(box -> label.other.distance(box.getCenterX(), box.getCenterY())))
          .ifPresent(box -> write(label.text, box));
    }
  }

  private void write(String text, Rectangle2D box) {
    taken.add(box);
    panel.marks.add(
        graphics -> Style.write(graphics, text, Style.SMALL, box.getCenterX(), box.getCenterY()));
  }
}
