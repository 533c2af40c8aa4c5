package foreguard.internal.verify;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.Delay;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.problem.ModelDefinition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The plant of one run, for a scenario file and for a report. */
final class PlantText {
  private PlantText() {}

  /** Returns the {@code plant} section that gives this very plant. It leaves out the defaults. */
  static YamlNode section(LoopSpec spec) {
    TruePlant plant = spec.plant();
    ModelDefinition model = spec.problem().model().definition();
    Map<String, Object> entries = new LinkedHashMap<>();
    if (!plant.set().isEmpty()) {
      entries.put("set", plant.set());
    }
    Delay delay = plant.delay();
    if (delay.min() < delay.max()) {
      entries.put("delay", named(List.of("min", "max"), List.of(delay.min(), delay.max())));
    } else if (delay.max() > 0 || model.uncertainty().delay().isPresent()) {
      entries.put("delay", delay.max());
    }
    if (delay.max() > 0 && delay.firstInput().stream().anyMatch(input -> input != 0)) {
      entries.put("first_input", named(model.inputNames(), delay.firstInput()));
    }
    if (plant.noise().isPresent()) {
      entries.put("noise", named(model.stateNames(), plant.noise().bounds()));
      entries.put("noise_kind", plant.noise().kind().label());
    }
    if (plant.isRandom() || !spec.sensors().isEmpty()) {
      entries.put("seed", plant.seed());
    }
    return YamlNode.of(entries);
  }

  /** Returns the plant's uncertain constants, its delay and its kind of noise, in a line. */
  static String summary(TruePlant plant, Map<String, Double> constants, ModelDefinition model) {
    List<String> parts = new ArrayList<>();
    for (String name : model.uncertainty().constants().names()) {
      parts.add(sentence("%s = %s", name, constants.getOrDefault(name, Double.NaN)));
    }
    Delay delay = plant.delay();
    parts.add(
        delay.min() < delay.max()
            ? sentence("a delay that varies from %s to %s", delay.min(), delay.max())
            : sentence("a delay of %s", delay.max()));
    parts.add(plant.noise().isPresent() ? "noise: " + plant.noise().kind().label() : "no noise");
    return String.join(", ", parts);
  }

  private static Map<String, Double> named(List<String> names, List<Double> values) {
    Map<String, Double> named = new LinkedHashMap<>();
    names.forEach(name -> named.put(name, values.get(named.size())));
    return named;
  }
}
