package foreguard.internal.verify;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.Delay;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.Noise;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.UncertaintyBounds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;

/** Draws a plant from a problem's declared bounds. What a scenario states of its plant is kept. */
final class PlantDraw {
  /** The share of plants whose constants and first input are all at a bound. */
  private static final double AT_CORNERS = 0.75;

  private final LoopSpec spec;
  private final ModelDefinition model;
  private final UncertaintyBounds bounds;
  private final RandomGenerator random;
  private final boolean atCorner;

  private PlantDraw(LoopSpec spec, RandomGenerator random) {
    this.spec = spec;
    this.random = random;
    model = spec.problem().definition().model();
    bounds = model.uncertainty();
    atCorner = random.nextDouble() < AT_CORNERS;
  }

  /** Returns a plant, which is the loop's own if nothing is declared. */
  static TruePlant of(LoopSpec spec, RandomGenerator random) {
    var draw = new PlantDraw(spec, random);
    return spec.plantWith(draw.constants()).with(draw.delay(), draw.noise(), spec.plant().seed());
  }

  private Map<String, String> constants() {
    Set<String> set = spec.plant().set().keySet();
    Map<String, String> drawn = new LinkedHashMap<>();
    for (Domain.Range range : bounds.constants().ranges()) {
      Double value = within(range);
      String key = "constants." + range.name();
      if (!set.contains(range.name())
          && !set.contains(key)
          && !value.equals(bounds.stated().get(range.name()))) {
        drawn.put(key, Printer.number(value));
      }
    }
    return drawn;
  }

  private Delay delay() {
    Delay own = spec.plant().delay();
    if (bounds.delay().isEmpty()) {
      return own;
    }
    if (!isStated("first_input")) {
      own = own.startingUnder(model.inputBox().ranges().stream().map(this::within).toList());
    }
    if (isStated("delay")) {
      return own;
    }
    Domain.Range range = bounds.delay().get();
    double inside = inside(range);
    return switch (random.nextInt(6)) {
      case 0 -> own.between(range.min(), range.min());
      case 1 -> own.between(inside, inside);
      case 2, 3 -> own.between(range.max(), range.max());
      default -> own.between(range.min(), range.max());
    };
  }

  private Noise noise() {
    Noise own = spec.plant().noise();
    if (bounds.noise().isEmpty() || isStated("noise")) {
      return own;
    }
    List<Double> declared =
        model.stateNames().stream().map(state -> bounds.noise().getOrDefault(state, 0.0)).toList();
    Noise.Kind[] kinds = Noise.Kind.values();
    return new Noise(
        declared, isStated("noise_kind") ? own.kind() : kinds[random.nextInt(kinds.length)]);
  }

  private double within(Domain.Range range) {
    if (atCorner) {
      return random.nextBoolean() ? range.min() : range.max();
    }
    return inside(range);
  }

  private double inside(Domain.Range range) {
    return Math.min(range.max(), range.min() + random.nextDouble() * range.width());
  }

  private boolean isStated(String key) {
    YamlNode plant = spec.sections().get("plant");
    return plant != null && Names.match(key, plant.children().keySet()).isPresent();
  }
}
