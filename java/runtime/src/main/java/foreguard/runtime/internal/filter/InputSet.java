package foreguard.runtime.internal.filter;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.Tape;
import foreguard.runtime.internal.search.Conditions;
import foreguard.runtime.internal.search.InputSearch;
import foreguard.runtime.internal.search.InputSpace;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** U: a box, cut by the table's input constraints and the user's, which are rows of at least 0. */
public final class InputSet implements Conditions {
  private static final double INTERIOR = 1e-9;

  /** A set with no interior, such as an equality, can be met only to a tolerance. */
  private static final double FLAT_SET_TOLERANCE = 1e-6;

  private final InputSpace space;
  private final Tape stored;
  private final double[] workspace;
  private final List<ToDoubleFunction<double[]>> added;
  private final double[] member;
  private double allowance;

  /** Prepares the set, and refuses one in which no input can be found. */
  public InputSet(InputSpace space, Optional<Tape> stored, List<ToDoubleFunction<double[]>> added) {
    int inputs = space.dimension();
    this.space = space;
    this.stored =
        stored.orElseGet(() -> new Tape(inputs, new double[0], new int[0], new int[0], inputs));
    this.added = List.copyOf(added);
    workspace = this.stored.newWorkspace();
    member = new double[inputs];
    if (findMember(-INTERIOR)) {
      allowance = 0;
    } else if (!findMember(FLAT_SET_TOLERANCE)) {
      throw new InvalidInputException(
          "no input within the bounds meets the input constraints; loosen the one or the other");
    }
  }

  private boolean findMember(double withAllowance) {
    allowance = withAllowance;
    double[] target = new double[member.length];
    for (int i = 0; i < target.length; i++) {
      target[i] = space.clamp(i, 0);
    }
    return new InputSearch(space, this, count()).solve(target, target, member);
  }

  InputSpace space() {
    return space;
  }

  /** Returns an input in the set. */
  double[] member() {
    return member;
  }

  @Override
  public int count() {
    return stored.outputCount() + added.size();
  }

  @Override
  public int hardCount() {
    return count();
  }

  @Override
  public void evaluate(double[] input, double[] rows) {
    if (stored.outputCount() > 0) {
      stored.evaluate(input, rows, workspace);
    }
    for (int i = 0; i < added.size(); i++) {
      rows[stored.outputCount() + i] = added.get(i).applyAsDouble(input);
    }
    for (int row = 0; row < count(); row++) {
      rows[row] += allowance;
    }
  }
}
