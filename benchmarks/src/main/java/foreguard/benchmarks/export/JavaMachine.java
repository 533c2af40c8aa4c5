package foreguard.benchmarks.export;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.SafetyFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Java's filter, which records its commands and its answers: the test vectors. */
final class JavaMachine implements Machine {
  final List<Command> commands = new ArrayList<>();
  final List<Answer> answers = new ArrayList<>();

  private final BarrierTable table;
  private final int inputs;
  private final Map<Integer, Barrier> barriers = new HashMap<>();
  private SafetyFilter filter;

  JavaMachine(BarrierTable table) {
    this.table = table;
    inputs = table.inputNames().size();
    filter = SafetyFilter.builder(table).build();
  }

  /** Returns the answers of a new filter to the same commands. */
  List<Answer> again() {
    var other = new JavaMachine(table);
    commands.forEach(other::send);
    return other.answers;
  }

  @Override
  public void send(Command command) {
    double[] given = command.given();
    switch (command.kind()) {
      case INIT -> start(SafetyFilter.builder(table).period(given[0]));
      case CONFIGURE -> start(settings(given));
      case ADD -> barriers.put(lowestFreeNumber(), filter.add(table));
      case REMOVE -> filter.remove(Objects.requireNonNull(barriers.remove((int) given[0])));
      case PLACE -> barrier(given).at(table.grid().names().get((int) given[1]), given[2], given[3]);
      case TURN -> barrier(given).turn(given[1], given[2]);
      case SHIFT -> barrier(given).shift(given[1]);
      case VARY_SHIFT -> barrier(given).shift(time -> Command.wave(given[1], given[2], time));
      case STEP -> answers.add(answer(given));
    }
    commands.add(command);
  }

  @Override
  public Answer step(Command command) {
    send(command);
    return answers.get(answers.size() - 1);
  }

  private void start(SafetyFilter.Builder builder) {
    filter = builder.build();
    barriers.clear();
  }

  private SafetyFilter.Builder settings(double[] given) {
    double[][] norm = new double[inputs][];
    Arrays.setAll(norm, i -> Arrays.copyOfRange(given, 7 + i * inputs, 7 + (i + 1) * inputs));
    SafetyFilter.Builder builder = SafetyFilter.builder(table).period(given[0]).slope(given[1]);
    builder.margin(given[2]).lookahead(given[3]).delay(given[4]).plans(given[6] != 0).norm(norm);
    return given[5] > 0 ? builder.substeps((int) given[5]) : builder;
  }

  private int lowestFreeNumber() {
    return IntStream.iterate(0, n -> n + 1)
        .filter(n -> !barriers.containsKey(n))
        .findFirst()
        .orElseThrow();
  }

  private Barrier barrier(double... given) {
    return Objects.requireNonNull(barriers.get((int) given[0]));
  }

  private Answer answer(double[] given) {
    double[] state = Arrays.copyOfRange(given, 1, given.length - inputs);
    double[] baseline = Arrays.copyOfRange(given, given.length - inputs, given.length);
    double[] input = new double[inputs];
    long began = System.nanoTime();
    FilterStatus status = filter.step(given[0], state, baseline, input);
    long nanos = System.nanoTime() - began;
    Barrier first = barrier(0);
    int knots = filter.plan().size();
    double[] readings = {
      barriers.keySet().stream()
          .filter(n -> filter.bindingBarrier().filter(barrier(n)::equals).isPresent())
          .findAny()
          .orElse(-1),
      table.value(state),
      first.value(),
      first.clearance(given[0], state),
      first.shiftBreach().isPresent() ? 1 : 0,
      knots,
      knots > 0 ? filter.plan().time(knots - 1) : 0
    };
    return new Answer(status, (double) nanos, readings, input);
  }
}
