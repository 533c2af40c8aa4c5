package foreguard.internal.symmetry;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.symbolic.Tapes;
import java.util.List;
import org.junit.jupiter.api.Test;

class InputMapTest {
  private static final Node A = Node.variable("a");
  private static final Node B = Node.variable("b");

  @Test
  void swapsAndNegatesEveryStep() {
    assertThat(mapped(B.times(-1), A)).containsExactly(-2, 1, 4, -3);
  }

  @Test
  void tellsOtherMapsFromASwap() {
    assertThat(mapped(A, B.plus(A))).containsExactly(1, 3, -3, -7);
    assertThat(mapped(Node.apply(Operator.ABS, A), B)).containsExactly(1, 2, 3, -4);
  }

  private static double[] mapped(Node first, Node second) {
    double[] inputs = {1, 2, -3, -4};
    new InputMap(Tapes.compile(List.of(A, B), List.of(first, second))).apply(inputs);
    return inputs;
  }
}
