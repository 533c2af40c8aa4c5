package foreguard.runtime.internal.tape;

import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A table's own dynamics, compiled, with the working space for one thread. The stages of a
 * Runge-Kutta step share their input, so the instructions that depend on no state run only when the
 * input changes.
 */
public final class TapeDynamics implements BoundedDynamics, Inlinable {
  /** A longer f gains nothing by being written out in each stage. */
  private static final int MOST_INLINED = 100;

  private final StagedTape staged;
  private final int states;
  private final int inputs;
  private final Kernel ofInputs;
  private final Kernel ofStates;
  private final double[] slots;
  private final Roughness roughness;
  private final boolean bends;

  /** Wraps a tape from the states, then the inputs, to the states' rates. */
  public TapeDynamics(Tape tape) {
    states = tape.outputCount();
    inputs = tape.inputCount() - states;
    staged = new StagedTape(tape);
    ofInputs = DynamicsCode.ofInputs(staged);
    ofStates = DynamicsCode.ofStates(staged);
    slots = staged.tape.newWorkspace();
    roughness = new Roughness(staged);
    bends = staged.bendCode.length > 0;
    ofInputs.run(slots, slots, slots, slots);
  }

  @Override
  public boolean isRough(double[] low, double[] high, double[] input, double pairs, double[] out) {
    hold(input);
    return bends && roughness.measure(low, high, slots, pairs, out);
  }

  @Override
  public boolean canInline() {
    return staged.stateCode.length <= MOST_INLINED * Tape.INSTRUCTION_LENGTH
        && staged.tape.calls().isEmpty();
  }

  @Override
  public UnaryOperator<Statement[]> inline(Program program, int array) {
    return DynamicsCode.within(program, array, staged);
  }

  @Override
  public Optional<Inlinable> tape() {
    return Optional.of(this);
  }

  @Override
  public double[] hold(double[] input) {
    boolean changed = false;
    for (int i = 0; i < inputs; i++) {
      changed |=
          Double.doubleToRawLongBits(slots[states + i]) != Double.doubleToRawLongBits(input[i]);
      slots[states + i] = input[i];
    }
    if (changed) {
      ofInputs.run(slots, slots, slots, slots);
    }
    return slots;
  }

  @Override
  public void evaluate(double[] state, double[] input, double[] rate) {
    hold(input);
    ofStates.run(state, rate, slots, slots);
  }
}
