package foreguard.runtime.internal.storage;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.tape.Tape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The arrays of a table file that hold its system. */
final class ModelArrays {
  private static final int MAX_SLOTS = 1 << 24;

  private ModelArrays() {}

  static void write(ModelTapes plant, NpzWriter npz) throws IOException {
    writeBounds("input", plant.inputs(), npz);
    npz.doubles("gamma", new double[][] {{plant.gamma()}});
    writeTape("dynamics", plant.dynamics(), npz);
    writeTape("input_constraints", plant.inputConstraints(), npz);
    writeTape("constraint", plant.constraint(), npz);
    if (plant.alpha().isPresent()) {
      writeTape("alpha", plant.alpha().get(), npz);
    }
    if (plant.fallback().isPresent()) {
      writeTape("fallback", plant.fallback().get(), npz);
    }
    if (plant.horizon().isPresent()) {
      Horizon horizon = plant.horizon().get();
      npz.doubles("horizon", new double[][] {{horizon.length()}});
      npz.ints("steps", new int[] {horizon.steps()});
      npz.ints("substeps", new int[] {horizon.substeps()});
    }
    if (plant.disturbances().isPresent()) {
      Disturbances disturbances = plant.disturbances().get();
      writeBounds("disturbance", disturbances.bounds(), npz);
      int[] levels = disturbances.levelCounts();
      npz.ints("disturbance_levels", levels, levels.length);
      if (!disturbances.hasEvenLevels()) {
        List<Double> values = disturbances.levels().stream().flatMap(List::stream).toList();
        npz.vector("disturbance_values", values.size(), values::get);
      }
      writeTape("disturbed", disturbances.dynamics(), npz);
    }
    if (plant.uncertainty().isPresent()) {
      writeUncertainty(plant.uncertainty().get(), npz);
    }
  }

  private static void writeUncertainty(Uncertainty bounds, NpzWriter npz) throws IOException {
    writeBounds("uncertain", bounds.constants(), npz);
    if (bounds.delay().isPresent()) {
      npz.doubles("delay_min", new double[][] {{bounds.delay().get().min()}});
      npz.doubles("delay_max", new double[][] {{bounds.delay().get().max()}});
    }
    npz.vector("noise", bounds.noise().size(), bounds.noise()::get);
    writeTape("uncertain", bounds.dynamics(), npz);
  }

  private static void writeBounds(String kind, List<InputBounds> all, NpzWriter npz)
      throws IOException {
    npz.strings(kind + "_names", all.stream().map(InputBounds::name).toList(), all.size());
    npz.vector(kind + "_min", all.size(), i -> all.get(i).min());
    npz.vector(kind + "_max", all.size(), i -> all.get(i).max());
  }

  static void writeTape(String name, Tape tape, NpzWriter npz) throws IOException {
    double[] constants = tape.constants();
    npz.ints(name + "_code", tape.code(), tape.instructionCount(), Tape.INSTRUCTION_LENGTH);
    npz.vector(name + "_constants", constants.length, i -> constants[i]);
    npz.ints(name + "_outputs", tape.outputs(), tape.outputCount());
    npz.ints(name + "_slots", new int[] {tape.slotCount()});
    MeasuredArrays.write(name, tape.calls(), npz);
  }

  /** Returns the system, if the file has one. A part of one is an error. */
  static Optional<ModelTapes> read(NpzReader npz, int states) throws IOException {
    if (!hasTape("dynamics", npz) && !hasTape("constraint", npz)) {
      return Optional.empty();
    }
    List<InputBounds> inputs = readBounds("input", npz);
    Tape dynamics = readTape("dynamics", states + inputs.size(), npz);
    if (dynamics.outputCount() != states) {
      throw new InvalidInputException("the dynamics do not give one rate for each state");
    }
    double gamma = npz.number("gamma");
    Optional<Disturbances> disturbances = readDisturbances(npz, dynamics.inputCount());
    int known = disturbances.map(Disturbances::dynamics).orElse(dynamics).inputCount();
    return Optional.of(
        new ModelTapes(
            inputs,
            dynamics,
            readTape("input_constraints", inputs.size(), npz),
            readTape("constraint", states, npz),
            hasTape("alpha", npz) ? Optional.of(readTape("alpha", 1, npz)) : Optional.empty(),
            gamma,
            readHorizon(npz),
            disturbances,
            hasTape("fallback", npz)
                ? Optional.of(readTape("fallback", states, npz))
                : Optional.empty(),
            readUncertainty(npz, known)));
  }

  private static Optional<Uncertainty> readUncertainty(NpzReader npz, int known)
      throws IOException {
    if (!npz.has("uncertain_names") && !npz.has("noise") && !hasTape("uncertain", npz)) {
      return Optional.empty();
    }
    List<InputBounds> constants = readBounds("uncertain", npz);
    return Optional.of(
        new Uncertainty(
            constants,
            npz.has("delay_min") || npz.has("delay_max")
                ? Optional.of(
                    new InputBounds("delay", npz.number("delay_min"), npz.number("delay_max")))
                : Optional.empty(),
            Arrays.stream(npz.numbers("noise")).boxed().toList(),
            readTape("uncertain", known + constants.size(), npz)));
  }

  private static Optional<Disturbances> readDisturbances(NpzReader npz, int known)
      throws IOException {
    if (!npz.has("disturbance_names") && !hasTape("disturbed", npz)) {
      return Optional.empty();
    }
    List<InputBounds> bounds = readBounds("disturbance", npz);
    List<List<Double>> levels = readLevels(npz, bounds);
    return Optional.of(
        new Disturbances(bounds, levels, readTape("disturbed", known + bounds.size(), npz)));
  }

  private static List<List<Double>> readLevels(NpzReader npz, List<InputBounds> bounds)
      throws IOException {
    int[] counts = npz.ints("disturbance_levels");
    boolean even = !npz.has("disturbance_values");
    double[] values = even ? new double[0] : npz.numbers("disturbance_values");
    if (counts.length != bounds.size()
        || IntStream.of(counts).anyMatch(count -> count < 1 || count > Disturbances.MOST_CASES)
        || (!even && IntStream.of(counts).asLongStream().sum() != values.length)) {
      throw new InvalidInputException("the disturbances' levels do not cover their bounds");
    }
    List<List<Double>> levels = new ArrayList<>();
    for (int i = 0, at = 0; i < counts.length; at += counts[i++]) {
      levels.add(
          even
              ? Disturbances.evenLevels(bounds.get(i), counts[i])
              : Arrays.stream(values, at, at + counts[i]).boxed().toList());
    }
    return levels;
  }

  private static Optional<Horizon> readHorizon(NpzReader npz) throws IOException {
    return npz.has("horizon") || npz.has("substeps")
        ? Optional.of(
            new Horizon(npz.number("horizon"), npz.integer("steps"), npz.integer("substeps")))
        : Optional.empty();
  }

  private static List<InputBounds> readBounds(String kind, NpzReader npz) throws IOException {
    List<String> names = npz.strings(kind + "_names");
    double[] min = npz.numbers(kind + "_min");
    double[] max = npz.numbers(kind + "_max");
    if (min.length != names.size() || max.length != names.size()) {
      throw new InvalidInputException("the %1$s bounds do not match '%1$s_names'".formatted(kind));
    }
    return IntStream.range(0, min.length)
        .mapToObj(i -> new InputBounds(names.get(i), min[i], max[i]))
        .toList();
  }

  static boolean hasTape(String name, NpzReader npz) {
    return npz.has(name + "_code") || npz.has(name + "_outputs");
  }

  static Tape readTape(String name, int inputs, NpzReader npz) throws IOException {
    int slots = npz.integer(name + "_slots");
    if (slots > MAX_SLOTS) {
      throw new InvalidInputException(
          "the tape '%s' has %s slots, over the limit of %s".formatted(name, slots, MAX_SLOTS));
    }
    return new Tape(
        inputs,
        npz.numbers(name + "_constants"),
        npz.ints(name + "_code"),
        npz.ints(name + "_outputs"),
        slots,
        MeasuredArrays.read(name, npz));
  }
}
