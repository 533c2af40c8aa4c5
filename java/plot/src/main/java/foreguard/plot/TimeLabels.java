package foreguard.plot;

import foreguard.internal.chart.Panel;
import foreguard.internal.output.Numbers;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Writes times beside marks, where they fit: the earlier one is added, the surer its place. */
final class TimeLabels {
  private static final double HEIGHT = 12;
  private static final double LETTER_WIDTH = 6.2;
  private static final double GAP = 5;

  private final Window window;
  private final List<Label> labels = new ArrayList<>();
  private final List<Point2D> lines = new ArrayList<>();

  private record Label(String text, Point2D mark, Point2D other) {
    Rectangle2D box(int corner) {
      double width = LETTER_WIDTH * text.length();
      return new Rectangle2D.Double(
          mark.getX() + (corner < 2 ? GAP : -GAP - width),
          mark.getY() + (corner % 2 == 0 ? GAP / 2 : -GAP / 2 - HEIGHT),
          width,
          HEIGHT);
    }

    double distanceFromOther(Rectangle2D box) {
      return other.distance(box.getCenterX(), box.getCenterY());
    }
  }

  TimeLabels(Window window) {
    this.window = window;
  }

  /** Labels a mark, by preference on the side away from what it is compared with. */
  void add(Point2D mark, double time, Point2D other) {
    labels.add(new Label(Numbers.brief(time) + " s", window.toPage(mark), window.toPage(other)));
  }

  /** Takes a point of a line that labels should keep off. */
  void avoid(Point2D point) {
    lines.add(window.toPage(point));
  }

  /** No label covers a mark or another label. */
  void draw(Panel panel) {
    var page = new Rectangle2D.Double(0, 0, Window.WIDTH, window.height());
    List<Label> visible = labels.stream().filter(label -> page.contains(label.mark)).toList();
    List<Rectangle2D> taken = new ArrayList<>();
    visible.forEach(
        l -> taken.add(new Rectangle2D.Double(l.mark.getX() - 4, l.mark.getY() - 4, 8, 8)));
    for (Label label : visible) {
      IntStream.range(0, 4)
          .mapToObj(label::box)
          .filter(box -> page.contains(box) && taken.stream().noneMatch(box::intersects))
          .max(
              Comparator.comparing((Rectangle2D box) -> lines.stream().noneMatch(box::contains))
                  .thenComparingDouble(label::distanceFromOther))
          .ifPresent(
              box -> {
                taken.add(box);
                Point2D middle = window.fromPage(box.getCenterX(), box.getCenterY());
                panel.text(middle.getX(), middle.getY(), label.text);
              });
    }
  }
}
