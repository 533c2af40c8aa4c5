package foreguard.internal.modeltapes;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.internal.measured.Curve;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChordBoundsTest {
  private static final Curve CURVE =
      new Curve("curve", new double[] {-1, 0, 0.01, 0.02, 1}, new double[] {0, 1, 5, 1, -1});

  /** Applies an operation to x y, to sin x or a constant, and to x. */
  private static Tape tape(Op op, boolean constant) {
    int third = op == Op.CALL ? 2 : op == Op.SIN_COS ? 7 : 0;
    int[] code = {
      Op.MUL.code(), 4, 0, 1, 0, Op.SIN.code(), 5, 0, 0, 0, op.code(), 6, 4, constant ? 3 : 5, third
    };
    return new Tape(2, new double[] {0, 2.5}, code, new int[] {6}, 8, List.of(CURVE));
  }

  @ParameterizedTest
  @EnumSource(Op.class)
  void noSampleIsBeyondTheBounds(Op op) {
    var random = new SplittableRandom(1);
    int finite = 0;
    for (int trial = 0; trial < 200; trial++) {
      Tape tape = tape(op, trial % 2 == 0);
      var f = new TapeFunction(tape);
      var bounds = new ChordBounds(tape);
      double x = random.nextDouble(-1.5, 1.5);
      double y = random.nextDouble(-1.5, 1.5);
      double length = Math.pow(10, random.nextDouble(-2, 0));
      bounds.moveTo(new double[] {x, y}, new double[] {x + length, y + 0.01});
      bounds.follow(0, length);
      double first = f.values(x, y)[0];
      double last = f.values(x + length, y)[0];
      for (int k = 1; k < 16; k++) {
        double value = f.values(x + length * k / 16, y)[0];
        double bend = Math.abs(value - first - (last - first) * k / 16);
        if (Double.isFinite(bend + bounds.change(0))) {
          assertThat(Math.abs(value - first)).isLessThanOrEqualTo(bounds.change(0) + 1e-12);
          assertThat(bend).isLessThanOrEqualTo(bounds.bend(0) + 1e-12);
          finite++;
        }
      }
    }
    assertThat(finite).isGreaterThan(500);
  }
}
