package foreguard.simulation;

import foreguard.internal.output.Numbers;
import foreguard.runtime.PlantEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A copy of a filter's estimate, as it was after one step. */
final class KeptEstimate implements PlantEstimate {
  private final List<String> states;
  private final double delay;
  private final double[] noise;
  private final double[] gain;
  private final double[] bias;
  private final double[] rateError;
  private final boolean exceedsBounds;

  KeptEstimate(PlantEstimate view, List<String> states) {
    this.states = states;
    delay = view.delay();
    noise = each(view::noise);
    gain = each(view::gain);
    bias = each(view::bias);
    rateError = each(view::rateError);
    exceedsBounds = view.exceedsBounds();
  }

  private double[] each(IntToDoubleFunction part) {
    return IntStream.range(0, states.size()).mapToDouble(part).toArray();
  }

  @Override
  public double delay() {
    return delay;
  }

  @Override
  public double noise(int state) {
    return noise[state];
  }

  @Override
  public double gain(int state) {
    return gain[state];
  }

  @Override
  public double bias(int state) {
    return bias[state];
  }

  @Override
  public double rateError(int state) {
    return rateError[state];
  }

  @Override
  public boolean exceedsBounds() {
    return exceedsBounds;
  }

  /** Returns a line for the delay, and one for each state in which something errs. */
  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(List.of("delay " + Numbers.brief(delay)));
    for (int i = 0; i < states.size(); i++) {
      List<String> parts = new ArrayList<>();
      add(parts, "noise", noise[i], 0);
      add(parts, "gain", gain[i], 1);
      add(parts, "bias", bias[i], 0);
      add(parts, "rate error", rateError[i], 0);
      if (!parts.isEmpty()) {
        lines.add(states.get(i) + ": " + String.join(", ", parts));
      }
    }
    return String.join("\n", lines);
  }

  private static void add(List<String> parts, String name, double value, double exact) {
    if (value != exact) {
      parts.add(name + " " + Numbers.brief(value));
    }
  }
}
