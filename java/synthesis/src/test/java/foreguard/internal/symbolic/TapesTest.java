package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.RandomExpressions.VARIABLES;
import static foreguard.internal.symbolic.RandomExpressions.X;
import static foreguard.internal.symbolic.RandomExpressions.Y;
import static foreguard.internal.symbolic.RandomExpressions.Z;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.Expr;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TapesTest {
  @Property(tries = 1000, seed = "3")
  void aTapeComputesItsExpressions(@ForAll long seed) {
    var random = new Random(seed);
    List<Expr> exprs = RandomExpressions.draw(random, 40, 5);
    double[] point = RandomExpressions.point(random);
    double[] expected =
        exprs.stream().mapToDouble(expr -> RandomExpressions.interpret(expr, point)).toArray();
    assertArrayEquals(expected, run(exprs, point), 1e-10);
  }

  @Test
  void outputsMayBeInputsConstantsOrRepeats() {
    List<Expr> exprs = List.of(Y, Expr.of(-2), Expr.of(0), X.plus(Y), Y.plus(X), X.negate());
    assertArrayEquals(new double[] {5, -2, 0, 8, 8, -3}, run(exprs, 3, 5, 0));
  }

  @Test
  void productsAndWavesAreFused() {
    assertEquals(List.of(Op.MUL_ADD), operations(X.times(Y).plus(Z)));
    assertEquals(List.of(Op.MUL_SUB), operations(Z.plus(X.negate().times(Y))));
    assertEquals(List.of(Op.SIN_COS, Op.SUB), operations(Expr.sin(X.negate()).plus(Expr.cos(X))));
  }

  @Test
  void trivialWorkIsRemoved() {
    assertEquals(List.of(), operations(Expr.sin(X).times(0).plus(Y.times(1)).plus(Z.minus(Z))));
    assertEquals(List.of(), operations(X.times(Y).minus(Y.times(X))));
    assertEquals(List.of(Op.MUL, Op.MUL), operations(X.pow(4)));
    assertEquals(List.of(Op.MUL), operations(X.plus(X.times(2)).dividedBy(7).negate()));
  }

  @Test
  void anAngleOnTheCutKeepsItsSide() {
    assertEquals(Math.PI, run(List.of(Expr.atan2(Y.minus(X), Z)), 2, 2, -1)[0]);
    assertEquals(Math.PI, run(List.of(Expr.atan2(X.minus(Y), Z)), 2, 2, -1)[0]);
  }

  @Test
  void aMillionNodesRunInAFewSlots() {
    var graph = new Graph();
    int node = graph.input(0);
    double expected = 0.3;
    for (int i = 0; i < 333_334; i++) {
      node = graph.add(graph.mul(graph.apply(Op.COS, node), node), Graph.ONE);
      expected = Math.cos(expected) * expected + 1;
    }
    Tape tape = Tapes.compile(graph, 1, new int[] {node});
    double[] out = new double[1];
    tape.evaluate(new double[] {0.3}, out, tape.newWorkspace());
    assertEquals(expected, out[0], 1e-12);
    assertTrue(tape.slotCount() <= 4);
  }

  private static double[] run(List<Expr> exprs, double... point) {
    Tape tape = Tapes.compile(RandomExpressions.nodes(VARIABLES), RandomExpressions.nodes(exprs));
    double[] out = new double[exprs.size()];
    tape.evaluate(point, out, tape.newWorkspace());
    return out;
  }

  private static List<Op> operations(Expr expr) {
    Tape tape = Tapes.compile(RandomExpressions.nodes(VARIABLES), List.of(expr.node()));
    return IntStream.range(0, tape.instructionCount())
        .mapToObj(i -> Op.ofCode(tape.code()[Tape.INSTRUCTION_LENGTH * i]))
        .toList();
  }
}
