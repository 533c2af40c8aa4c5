package foreguard.runtime.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RotationTest {
  private static final List<String> STATES = List.of("psi", "y", "x", "vx", "vy");
  private static final PoseStates POSE =
      new PoseStates(List.of("x", "y", "vx", "vy"), Optional.of("psi"));

  @Test
  void theBoxOfAFrameThatMovesAndTurnsHoldsEveryImage() {
    var random = new Random(1);

    for (int n = 0; n < 2000; n++) {
      double size = Math.pow(10, random.nextDouble(-3, 0.5));
      double span = Math.pow(10, random.nextDouble(-3, 0.5));
      var frame = new ObstacleFrame(STATES, STATES, Optional.of(POSE));
      frame.place("x", random.nextGaussian(), random.nextGaussian());
      frame.place("y", random.nextGaussian(), random.nextGaussian());
      frame.turn(random.nextDouble(-7, 7), n % 4 * random.nextGaussian());
      double[] low = random.doubles(5, -5, 5).toArray();
      double[] high = Arrays.stream(low).map(x -> x + size * random.nextDouble()).toArray();
      double from = random.nextDouble(3);
      double[][] box =
          Arrays.stream(frame.toLocal(low, high, from, from + span))
              .map(double[]::clone)
              .toArray(double[][]::new);
      double excess = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < 60; k++) {
        double[] corner = new double[5];
        Arrays.setAll(corner, i -> random.nextBoolean() ? low[i] : high[i]);
        double[] image = frame.toLocal(corner, from + span * (k % 6) / 5);
        for (int i = 0; i < 5; i++) {
          excess = Math.max(excess, Math.max(box[0][i] - image[i], image[i] - box[1][i]));
        }
      }
      assertThat(excess).isLessThan(1e-12);
      assertThat(box[1][2] - box[0][2]).isLessThan(2 * size + 400 * span);
    }
  }
}
