package foreguard.runtime.internal.filter;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.TableData;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a filter has to offer to a robust table. Such a table promises that some input of its own U,
 * acting at once, answers any of its disturbances. A safe status rests on that promise, so a filter
 * that could not give that answer is refused.
 *
 * @param system that of the filter's own table, if it is robust
 * @param inputs the filter's bounds
 */
record RobustCover(Optional<ModelTapes> system, List<InputBounds> inputs) {
  /** That of a filter without disturbances. */
  static final RobustCover NONE = new RobustCover(Optional.empty(), List.of());

  /**
   * Checks a filter's settings against its own table.
   *
   * @param limits the lower and the upper bounds of the inputs, in the order of their names
   * @param isConstrained whether the user added an input constraint
   */
  static RobustCover of(
      TableData table, List<String> names, double[][] limits, boolean isConstrained, double delay) {
    if (table.disturbances().isEmpty()) {
      return NONE;
    }
    if (delay > 0) {
      throw new InvalidInputException(
          "the filter has a delay, but its robust table holds only if the input answers a"
              + " disturbance at once; write the delay into the problem's dynamics as a lag, and"
              + " give the filter none");
    }
    if (isConstrained) {
      throw new InvalidInputException(
          "the filter has an input constraint that its robust table did not count on; add it to the"
              + " problem's input_constraints instead, and synthesize the table again");
    }
    var cover =
        new RobustCover(
            table.plant(),
            IntStream.range(0, names.size())
                .mapToObj(i -> new InputBounds(names.get(i), limits[0][i], limits[1][i]))
                .toList());
    cover.requireInputs(table.plant().orElseThrow());
    return cover;
  }

  /** Refuses a table whose promise the filter could not keep. */
  void admit(TableData table, Tuning tuning) {
    if (table.disturbances().isEmpty()) {
      return;
    }
    Optional<Disturbances> known = system.flatMap(ModelTapes::disturbances);
    if (known.isEmpty() || !known.get().covers(table.disturbances().get())) {
      throw new InvalidInputException(
          "the table withstands disturbances that the filter does not know of; build the filter from"
              + " this table, or from one whose disturbances include them");
    }
    requireInputs(table.plant().orElseThrow());
    double overstated = table.robustErrors().remaining();
    if (!tuning.allowsFor(overstated)) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the table may overstate by %.3g between its nodes, which is more than the filter"
                  + " allows for; build the filter from this table, or raise the margin",
              overstated));
    }
  }

  private void requireInputs(ModelTapes needed) {
    for (InputBounds input : needed.inputs()) {
      if (inputs.stream().noneMatch(own -> own.holds(input))) {
        throw new InvalidInputException(
            ("the robust table counts on %s from %s to %s, which the filter's input bounds do not"
                    + " allow; synthesize it again with the bounds that the machine has")
                .formatted(input.name(), input.min(), input.max()));
      }
    }
    var constraints = system.orElseThrow().inputConstraints();
    if (constraints.outputCount() > 0 && !constraints.equals(needed.inputConstraints())) {
      throw new InvalidInputException(
          "the robust table was made without the filter's input constraints; synthesize it again"
              + " with the same input_constraints");
    }
  }
}
