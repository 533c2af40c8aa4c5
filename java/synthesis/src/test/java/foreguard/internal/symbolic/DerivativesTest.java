package foreguard.internal.symbolic;

import static foreguard.internal.symbolic.RandomExpressions.X;
import static foreguard.internal.symbolic.RandomExpressions.Y;
import static foreguard.internal.symbolic.RandomExpressions.Z;
import static foreguard.internal.symbolic.RandomExpressions.evaluate;
import static foreguard.internal.symbolic.RandomExpressions.interpret;
import static foreguard.internal.symbolic.RandomExpressions.lower;
import static foreguard.internal.symbolic.RandomExpressions.variables;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.Expr;
import foreguard.internal.symbolic.EdgePushing.Policy;
import foreguard.internal.symbolic.Lowering.Mode;
import foreguard.runtime.internal.tape.Op;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DerivativesTest {
  private static final double STEP = 1e-6;

  @Property(tries = 400, seed = "1")
  void jacobianMatchesFiniteDifferences(@ForAll long seed) {
    var random = new Random(seed);
    List<Expr> exprs = RandomExpressions.draw(random, 25, 3);
    double[] point = RandomExpressions.point(random);
    var graph = new Graph();
    Sparse jacobian =
        Derivatives.jacobian(graph, lower(graph, exprs, Mode.SOLVER), variables(graph));
    double[][] values = dense(graph, jacobian, point);
    for (int row = 0; row < 3; row++) {
      Expr expr = exprs.get(row);
      for (int column = 0; column < 3; column++) {
        assertSlope(at -> interpret(expr, at), point, column, values[row][column]);
      }
    }
  }

  @Property(tries = 200, seed = "2")
  void everyWayToTheHessianMatchesFiniteDifferencesOfTheGradient(
      @ForAll long seed, @ForAll boolean afterJacobian) {
    var random = new Random(seed);
    var graph = new Graph();
    int[] outputs = lower(graph, RandomExpressions.draw(random, 20, 2), Mode.SOLVER);
    int[] variables = variables(graph);
    double[] point = RandomExpressions.point(random);
    int scalar = graph.sub(graph.scale(0.7, outputs[0]), outputs[1]);
    if (afterJacobian) {
      Derivatives.jacobian(graph, outputs, variables);
    }
    double[][] chosen = dense(graph, Derivatives.hessian(graph, scalar, variables), point);
    Sparse gradient = Derivatives.jacobian(graph, new int[] {scalar}, variables);
    var linear = new Linearization(graph, new int[] {scalar}, variables);
    for (int i = 0; i < 3; i++) {
      int row = i;
      for (int column = 0; column <= row; column++) {
        assertSlope(at -> dense(graph, gradient, at)[0][row], point, column, chosen[row][column]);
      }
    }
    for (Policy policy : Policy.values()) {
      var pushing = new EdgePushing(linear, scalar);
      var hessian =
          Sparse.of(pushing.hessian(new Tangents(linear), policy, Long.MAX_VALUE).orElseThrow());
      for (int row = 0; row < 3; row++) {
        assertArrayEquals(chosen[row], dense(graph, hessian, point)[row], 1e-8, policy.name());
      }
    }
  }

  @Test
  void onlyEntriesThatCanBeNonzeroAreListed() {
    var graph = new Graph();
    int[] outputs = lower(graph, List.of(X.times(Z), Expr.of(3), Y.plus(X).minus(X)), Mode.EXACT);
    Sparse jacobian = Derivatives.jacobian(graph, outputs, variables(graph));
    assertArrayEquals(new int[] {0, 0, 2}, jacobian.rows());
    assertArrayEquals(new int[] {0, 2, 1}, jacobian.columns());
    Sparse hessian = Derivatives.hessian(graph, outputs[0], variables(graph));
    assertArrayEquals(new int[] {2}, hessian.rows());
    assertArrayEquals(new int[] {0}, hessian.columns());
    assertEquals(0, Derivatives.hessian(graph, outputs[1], variables(graph)).size());
  }

  @Test
  void rootsAndNormsHaveFiniteDerivativesAtZeroForTheSolver() {
    for (Expr expr : List.of(Expr.hypot(X, Y), Expr.sqrt(X), X.pow(0.3), X.pow(1.5))) {
      var graph = new Graph();
      int[] node = lower(graph, List.of(expr), Mode.SOLVER);
      for (Sparse derivative :
          List.of(
              Derivatives.jacobian(graph, node, variables(graph)),
              Derivatives.hessian(graph, node[0], variables(graph)))) {
        double[] values = evaluate(graph, derivative.nodes(), 0, 0, 0);
        assertTrue(values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite));
      }
    }
  }

  @Test
  void aLongChainNeedsNoStack() {
    var graph = new Graph();
    int[] x = {graph.input(0)};
    int node = x[0];
    double value = 1;
    double slope = 1;
    for (int i = 0; i < 20_000; i++) {
      node = graph.apply(Op.SIN, node);
      slope *= Math.cos(value);
      value = Math.sin(value);
    }
    int[] derivative = Derivatives.jacobian(graph, new int[] {node}, x).nodes();
    assertEquals(slope, evaluate(graph, derivative, 1)[0], 1e-9 * slope);
  }

  @Test
  void aVariableMustBeAnInput() {
    var graph = new Graph();
    int[] sine = {graph.apply(Op.SIN, graph.input(0))};
    assertThrows(IllegalArgumentException.class, () -> Derivatives.jacobian(graph, sine, sine));
  }

  private static void assertSlope(
      ToDoubleFunction<double[]> function, double[] point, int axis, double actual) {
    double[] above = point.clone();
    double[] below = point.clone();
    above[axis] += STEP;
    below[axis] -= STEP;
    double expected = (function.applyAsDouble(above) - function.applyAsDouble(below)) / (2 * STEP);
    assertEquals(expected, actual, 1e-5 * (1 + Math.abs(expected)));
  }

  private static double[][] dense(Graph graph, Sparse matrix, double[] point) {
    double[] values = evaluate(graph, matrix.nodes(), point);
    double[][] dense = new double[3][3];
    for (int i = 0; i < values.length; i++) {
      dense[matrix.rows()[i]][matrix.columns()[i]] = values[i];
    }
    return dense;
  }
}
