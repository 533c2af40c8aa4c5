package foreguard.runtime.internal.file;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.Plant;
import foreguard.runtime.internal.Plant.Input;
import foreguard.runtime.internal.Tape;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The arrays of a table file that hold its system. */
final class PlantArrays {
  private static final int MAX_SLOTS = 1 << 24;

  private PlantArrays() {}

  static void write(Plant plant, NpzWriter npz) throws IOException {
    List<Input> inputs = plant.inputs();
    npz.strings("input_names", inputs.stream().map(Input::name).toList(), inputs.size());
    npz.vector("input_min", inputs.size(), i -> inputs.get(i).min());
    npz.vector("input_max", inputs.size(), i -> inputs.get(i).max());
    npz.doubles("gamma", new double[][] {{plant.gamma()}});
    writeTape("dynamics", plant.dynamics(), npz);
    writeTape("input_constraints", plant.inputConstraints(), npz);
    writeTape("constraint", plant.constraint(), npz);
    if (plant.alpha().isPresent()) {
      writeTape("alpha", plant.alpha().get(), npz);
    }
  }

  private static void writeTape(String name, Tape tape, NpzWriter npz) throws IOException {
    double[] constants = tape.constants();
    npz.ints(name + "_code", tape.code(), tape.instructionCount(), Tape.INSTRUCTION_LENGTH);
    npz.vector(name + "_constants", constants.length, i -> constants[i]);
    npz.ints(name + "_outputs", tape.outputs(), tape.outputCount());
    npz.ints(name + "_slots", new int[] {tape.slotCount()});
  }

  /** Returns the system, if the file has one. A part of one is an error. */
  static Optional<Plant> read(NpzReader npz, int states) throws IOException {
    if (!hasTape("dynamics", npz) && !hasTape("constraint", npz)) {
      return Optional.empty();
    }
    List<Input> inputs = readInputs(npz);
    Tape dynamics = readTape("dynamics", states + inputs.size(), npz);
    if (dynamics.outputCount() != states) {
      throw new InvalidInputException("the dynamics do not give one rate for each state");
    }
    double gamma = npz.number("gamma");
    return Optional.of(
        new Plant(
            inputs,
            dynamics,
            readTape("input_constraints", inputs.size(), npz),
            readTape("constraint", states, npz),
            hasTape("alpha", npz) ? Optional.of(readTape("alpha", 1, npz)) : Optional.empty(),
            gamma));
  }

  private static List<Input> readInputs(NpzReader npz) throws IOException {
    List<String> names = npz.strings("input_names");
    double[] min = npz.numbers("input_min");
    double[] max = npz.numbers("input_max");
    if (min.length != names.size() || max.length != names.size()) {
      throw new InvalidInputException("the input bounds do not match 'input_names'");
    }
    return IntStream.range(0, min.length)
        .mapToObj(i -> new Input(names.get(i), min[i], max[i]))
        .toList();
  }

  private static boolean hasTape(String name, NpzReader npz) {
    return npz.has(name + "_code") || npz.has(name + "_outputs");
  }

  private static Tape readTape(String name, int inputs, NpzReader npz) throws IOException {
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
        slots);
  }
}
