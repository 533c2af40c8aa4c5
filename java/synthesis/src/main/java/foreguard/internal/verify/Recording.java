package foreguard.internal.verify;

import foreguard.internal.domain.PointText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** A baseline that is constant between its decisions, as expressions in t that replay it. */
final class Recording {
  /** So steep that at any sample, a piece's two sides are far above or far below every input. */
  private static final String STEEP = "1e200";

  private record Decision(double from, List<Double> input) {}

  private final List<Decision> decisions = new ArrayList<>();
  private final double period;

  Recording(double period) {
    this.period = period;
  }

  /** Notes the input that holds from a sample on. It takes over half a period before. */
  void add(double time, double[] input) {
    decisions.add(new Decision(time - period / 2, DoubleStream.of(input).boxed().toList()));
  }

  /** Returns one input. Only min and max touch its values, so they come back bit for bit. */
  String expression(int input) {
    List<String> pieces = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= decisions.size(); next++) {
      Double value = decisions.get(first).input().get(input);
      boolean last = next == decisions.size();
      if (last && first == 0) {
        return value.toString();
      }
      if (last || !decisions.get(next).input().get(input).equals(value)) {
        String rise = first == 0 ? "" : ", " + STEEP + "*(t - " + instant(first) + ")";
        String fall = last ? "" : ", " + STEEP + "*(" + instant(next) + " - t)";
        pieces.add("min(" + value + rise + fall + ")");
        first = next;
      }
    }
    return "max(" + String.join(", ", pieces) + ")";
  }

  private String instant(int decision) {
    return PointText.number(decisions.get(decision).from());
  }
}
