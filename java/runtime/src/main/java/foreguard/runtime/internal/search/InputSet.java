package foreguard.runtime.internal.search;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** U: a box, cut by the table's input constraints and the user's, which are rows of at least 0. */
public final class InputSet implements Conditions {
  private static final double INTERIOR = 1e-9;
  private static final int MOST_ANCHORS = 16;
  private static final int BISECTIONS = 8;

  /** A set with no interior, such as an equality, can be met only to a tolerance. */
  private static final double FLAT_SET_TOLERANCE = 1e-6;

  private final InputSpace space;
  private final TapeFunction stored;
  private final int storedCount;
  private final List<ToDoubleFunction<double[]>> added;
  private final double[] member;
  private final double[][] anchors;
  private final double[] ownRows;
  private final double[] outside;
  private final double[] middle;
  private double allowance;

  /** Prepares the set, and refuses one in which no input can be found. */
  public InputSet(InputSpace space, Optional<Tape> stored, List<ToDoubleFunction<double[]>> added) {
    int inputs = space.dimension();
    this.space = space;
    Tape tape =
        stored.orElseGet(() -> new Tape(inputs, new double[0], new int[0], new int[0], inputs));
    this.stored = new TapeFunction(tape);
    storedCount = tape.outputCount();
    this.added = List.copyOf(added);
    member = new double[inputs];
    outside = new double[inputs];
    middle = new double[inputs];
    ownRows = new double[count()];
    if (findMember(-INTERIOR)) {
      allowance = 0;
    } else if (!findMember(FLAT_SET_TOLERANCE)) {
      throw new InvalidInputException(
          "no input within the bounds meets the input constraints; loosen the one or the other");
    }
    anchors = lattice(InputLattice.freeInputs(space) <= 2 ? 3 : 2, MOST_ANCHORS);
  }

  private boolean findMember(double withAllowance) {
    allowance = withAllowance;
    double[] target = new double[member.length];
    for (int i = 0; i < target.length; i++) {
      target[i] = space.clamp(i, 0);
    }
    return new InputSearch(space, this, count()).solve(target, target, member);
  }

  /** Returns the box and the norm. */
  public InputSpace space() {
    return space;
  }

  /** Returns the input in the set that is nearest to 0. Do not change it. */
  public double[] member() {
    return member;
  }

  /** Returns, as a new array, the middle of the bounds, or else an input of U on the way there. */
  public double[] middle() {
    double[] middle = new double[space.dimension()];
    Arrays.setAll(middle, i -> space.min(i) + space.width(i) / 2);
    pullIn(middle);
    return middle;
  }

  /** Returns a few inputs that are spread over the set, its corners among them. */
  public double[][] anchors() {
    return anchors;
  }

  /** Returns a lattice over the bounds, or some of it, with each point moved into the set. */
  public double[][] lattice(int side, int most) {
    var search = new InputSearch(space, this, count());

    double[][] found = InputLattice.lattice(space, side, most);
    for (double[] anchor : found) {
      Arrays.setAll(anchor, i -> space.clamp(i, space.min(i) + anchor[i] * space.width(i)));
      search.solve(anchor.clone(), member, anchor);
    }
    return found;
  }

  /** Returns whether an input within the bounds is in the set. */
  public boolean contains(double[] input) {
    if (ownRows.length == 0) {
      return true;
    }
    evaluate(input, ownRows);
    for (double row : ownRows) {
      if (!(row >= 0)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether any input is in the set. */
  public boolean admits(double[] input) {
    for (int i = 0; i < input.length; i++) {
      if (space.clamp(i, input[i]) != input[i]) {
        return false;
      }
    }
    return contains(input);
  }

  /**
   * Moves any input into the set: within the bounds, and then towards the member. That stands in
   * for NaN.
   */
  public void limit(double[] input) {
    for (int i = 0; i < input.length; i++) {
      input[i] = Double.isNaN(input[i]) ? member[i] : space.clamp(i, input[i]);
    }
    pullIn(input);
  }

  /** Moves an input within the bounds towards the member, until it is in the set. */
  public void pullIn(double[] input) {
    if (contains(input)) {
      return;
    }
    System.arraycopy(input, 0, outside, 0, input.length);
    System.arraycopy(member, 0, input, 0, input.length);
    for (int k = 0; k < BISECTIONS; k++) {
      for (int i = 0; i < input.length; i++) {
        middle[i] = (input[i] + outside[i]) / 2;
      }
      System.arraycopy(middle, 0, contains(middle) ? input : outside, 0, input.length);
    }
  }

  @Override
  public int count() {
    return storedCount + added.size();
  }

  @Override
  public int hardCount() {
    return count();
  }

  @Override
  public void evaluate(double[] input, double[] rows) {
    if (storedCount > 0) {
      System.arraycopy(stored.values(input), 0, rows, 0, storedCount);
    }
    for (int i = 0; i < added.size(); i++) {
      rows[storedCount + i] = added.get(i).applyAsDouble(input);
    }
    for (int row = 0; row < count(); row++) {
      rows[row] += allowance;
    }
  }
}
