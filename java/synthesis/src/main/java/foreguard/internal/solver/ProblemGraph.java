package foreguard.internal.solver;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering;
import foreguard.internal.symbolic.Lowering.Mode;
import foreguard.internal.symbolic.Pieces;
import foreguard.runtime.internal.tape.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A problem's functions as nodes of one graph, in the user's units. */
final class ProblemGraph {
  private static final int[] NONE = {};
  private static final int MOST_PARTS_OF_A_SUM = 64;

  final Graph graph = new Graph();
  private final ProblemDefinition problem;
  private final List<Node> states;
  private final List<Node> inputs;
  private final ParametricForm form;

  ProblemGraph(ProblemDefinition problem) {
    this(problem, problem.fixedForm());
  }

  /** The form's parameters are the graph's first inputs. */
  ProblemGraph(ProblemDefinition problem, ParametricForm form) {
    this.problem = problem;
    this.form = form;
    states = problem.model().states();
    inputs = problem.model().inputs();
  }

  /** Returns the state after each RK4 substep of one step. */
  int[][] substeps(int[] x, int[] u, int count, Mode mode) {
    return substeps(form.rates(), x, u, count, mode);
  }

  /** Returns the same under a stand-in for f. */
  int[][] substeps(List<Node> f, int[] x, int[] u, int count, Mode mode) {
    var lowering = new Lowering(graph, f, mode);
    UnaryOperator<int[]> rates = at -> lowering.with(bindings(at, u, Graph.ZERO));
    double dt = problem.horizon() / problem.steps() / count;
    int[][] path = new int[count][];
    for (int i = 0; i < count; i++) {
      int[] from = i == 0 ? x : path[i - 1];
      int[] k1 = rates.apply(from);
      int[] k2 = rates.apply(plus(from, dt / 2, k1));
      int[] k3 = rates.apply(plus(from, dt / 2, k2));
      int[] k4 = rates.apply(plus(from, dt, k3));
      path[i] = plus(from, dt / 6, plus(plus(k1, 1, k4), 2, plus(k2, 1, k3)));
    }
    return path;
  }

  private int[] plus(int[] a, double factor, int[] b) {
    int[] sum = new int[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = graph.add(a[i], graph.scale(factor, b[i]));
    }
    return sum;
  }

  /** Returns the true score: h - gamma t, or min(h, h + alpha(h) t). */
  int score(int[] x, int time) {
    int h = lower(List.of(form.constraint()), x, NONE, time, Mode.EXACT)[0];
    return least(scores(h, time, Mode.EXACT).toArray());
  }

  /** Returns the true score of each part of an h that is a minimum. Each has fewer kinks than h. */
  IntStream scoreParts(int[] x, int time) {
    List<Node> parts = Nodes.fold(List.of(form.constraint()), ProblemGraph::partsOf).get(0);
    return IntStream.of(lower(parts, x, NONE, time, Mode.EXACT))
        .flatMap(part -> scores(part, time, Mode.EXACT));
  }

  /** A sum goes inside a minimum, as when a radius is taken from the least of some distances. */
  private static List<Node> partsOf(Node node, List<List<Node>> operands) {
    if (node.operator() == Operator.MIN) {
      return operands.stream().flatMap(List::stream).distinct().toList();
    }
    int rising =
        node.operator() == Operator.ADD ? operands.size() : node.operator() == Operator.SUB ? 1 : 0;
    for (int i = 0; i < rising; i++) {
      if (operands.get(i).size() > 1 && operands.get(i).size() <= MOST_PARTS_OF_A_SUM) {
        List<Node> parts = new ArrayList<>();
        for (Node part : operands.get(i)) {
          List<Node> terms = new ArrayList<>(node.operands());
          terms.set(i, part);
          parts.add(node.with(terms));
        }
        return parts;
      }
    }
    return List.of(node);
  }

  /** Returns rows for the solver, whose minimum is the score. */
  int[] scoreRows(int[] x, int time) {
    int h = lower(List.of(form.constraint()), x, NONE, time, Mode.SOLVER)[0];
    return IntStream.of(Pieces.split(graph, h))
        .flatMap(piece -> scores(piece, time, Mode.SOLVER))
        .toArray();
  }

  private IntStream scores(int h, int time, Mode mode) {
    if (problem.alpha().isEmpty()) {
      return IntStream.of(graph.sub(h, graph.scale(problem.gamma(), time)));
    }
    Node argument = Node.variable("h");
    int rate =
        Lowering.lower(
            graph, List.of(problem.alpha().get().apply(argument)), Map.of(argument, h), mode)[0];
    return IntStream.of(h, graph.add(h, graph.mul(rate, time)));
  }

  /** Returns a node that is at least 0 where the relation holds. */
  int slack(Inequality relation, int[] x, int[] u, int time) {
    return lower(List.of(relation.slack()), x, u, time, Mode.EXACT)[0];
  }

  /** Returns rows for the solver, whose minimum is the relation's slack. */
  int[] rows(Inequality relation, int[] x, int[] u, int time) {
    return Pieces.split(graph, lower(List.of(relation.slack()), x, u, time, Mode.SOLVER)[0]);
  }

  int least(int[] nodes) {
    return IntStream.of(nodes).reduce((a, b) -> graph.apply(Op.MIN, a, b)).orElseThrow();
  }

  /** Returns how far a slack is below 0. */
  int violation(int slack) {
    return graph.apply(Op.MAX, Graph.ZERO, graph.neg(slack));
  }

  int[] rates(int[] x, int[] u, Mode mode) {
    return lower(form.rates(), x, u, Graph.ZERO, mode);
  }

  private int[] lower(List<Node> exprs, int[] x, int[] u, int time, Mode mode) {
    return Lowering.lower(graph, exprs, bindings(x, u, time), mode);
  }

  /** {@code time} counts from the start of the plan. */
  private Map<Node, Integer> bindings(int[] x, int[] u, int time) {
    Map<Node, Integer> bindings = new HashMap<>();
    for (Node parameter : form.parameters().keySet()) {
      bindings.put(parameter, graph.input(bindings.size()));
    }
    bindings.put(form.clock(), graph.add(bindings.getOrDefault(form.clock(), Graph.ZERO), time));
    for (int i = 0; i < x.length; i++) {
      bindings.put(states.get(i), x[i]);
    }
    for (int j = 0; j < u.length; j++) {
      bindings.put(inputs.get(j), u[j]);
    }
    return bindings;
  }

  int[] inputs(int first, int count) {
    return IntStream.range(first, first + count).map(graph::input).toArray();
  }
}
