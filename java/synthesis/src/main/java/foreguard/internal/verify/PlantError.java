package foreguard.internal.verify;

import foreguard.Problem;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Printer;
import foreguard.internal.loop.Delay;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Noise;
import foreguard.internal.loop.TruePlant;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * One way in which a plant can differ from a loop's own, at some sizes.
 *
 * @param name a constant's, or else {@code delay} or {@code noise}
 * @param sizes in ascending order
 * @param plants the plant of each size
 */
public record PlantError(Kind kind, String name, List<Double> sizes, List<TruePlant> plants) {
  /**
   * A constant errs by a share of its value, the delay by periods, and noise by a range's share.
   */
  public enum Kind {
    SMALLER,
    LARGER,
    DELAY,
    NOISE
  }

  private static final List<Double> SHARES_OF_CONSTANT = List.of(0.05, 0.1, 0.2, 0.5);
  private static final List<Double> PERIODS = List.of(1.0, 2.0, 4.0, 8.0);
  private static final List<Double> SHARES_OF_RANGE = List.of(0.001, 0.003, 0.01, 0.03);

  /**
   * Returns both errors of each constant or fixed parameter that f depends on, and then the rest.
   */
  static List<PlantError> all(LoopSpec spec, double period) {
    Problem system = TruePlant.system(spec.problem(), spec.plant().set());
    Map<String, Double> parameters = new LinkedHashMap<>(system.model().parameters());
    spec.online().ifPresent(setup -> parameters.keySet().removeAll(setup.parameters().keySet()));
    List<PlantError> errors = new ArrayList<>();
    system.constants().forEach((name, x) -> errors.addAll(both(spec, "constants.", name, x)));
    parameters.forEach((name, x) -> errors.addAll(both(spec, "parameters.", name, x)));
    errors.add(of(Kind.DELAY, "delay", PERIODS, size -> later(spec.plant(), size * period)));
    errors.add(of(Kind.NOISE, "noise", SHARES_OF_RANGE, size -> noisier(spec, size)));
    return errors;
  }

  private static List<PlantError> both(LoopSpec spec, String section, String name, double value) {
    DoubleFunction<TruePlant> scaled =
        factor -> spec.plantWith(Map.of(section + name, Printer.number(factor * value)));
    List<PlantError> errors = new ArrayList<>();
    for (Kind kind : List.of(Kind.SMALLER, Kind.LARGER)) {
      int sign = kind == Kind.SMALLER ? -1 : 1;
      List<TruePlant> plants = new ArrayList<>();
      for (double share : SHARES_OF_CONSTANT) {
        try {
          plants.add(scaled.apply(1 + sign * share));
        } catch (InvalidInputException impossible) {
          // The problem allows no such value, as for a count, so the sizes end here.
          break;
        }
        if (dynamicsOf(plants.get(0)).equals(dynamicsOf(spec.plant()))) {
          return List.of();
        }
      }
      if (!plants.isEmpty()) {
        errors.add(
            new PlantError(kind, name, SHARES_OF_CONSTANT.subList(0, plants.size()), plants));
      }
    }
    return errors;
  }

  private static Tape dynamicsOf(TruePlant plant) {
    return plant.disturbances().model().dynamics();
  }

  private static PlantError of(
      Kind kind, String name, List<Double> sizes, DoubleFunction<TruePlant> plant) {
    return new PlantError(kind, name, sizes, sizes.stream().map(plant::apply).toList());
  }

  private static TruePlant later(TruePlant plant, double time) {
    Delay own = plant.delay();
    return plant.with(own.between(own.min() + time, own.max() + time), plant.noise(), plant.seed());
  }

  private static TruePlant noisier(LoopSpec spec, double share) {
    TruePlant plant = spec.plant();
    Domain box = spec.problem().definition().model().stateBox();
    List<Double> own = plant.noise().bounds();
    List<Double> bounds =
        IntStream.range(0, own.size())
            .mapToObj(i -> own.get(i) + share * box.range(i).width())
            .toList();
    return plant.with(plant.delay(), new Noise(bounds, plant.noise().kind()), plant.seed());
  }
}
