package foreguard.internal.solver;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering;
import foreguard.internal.symbolic.Lowering.Mode;
import foreguard.internal.symbolic.Pieces;
import foreguard.runtime.internal.tape.Op;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A problem's functions as nodes of one graph, in the user's units. */
final class ProblemGraph {
  private static final int[] NONE = {};

  final Graph graph = new Graph();
  private final ProblemDefinition problem;
  private final ModelDefinition model;
  private final ParametricForm form;

  ProblemGraph(ProblemDefinition problem) {
    this(problem, problem.fixedForm());
  }

  /** The form's parameters are the graph's first inputs. */
  ProblemGraph(ProblemDefinition problem, ParametricForm form) {
    this.problem = problem;
    this.form = form;
    this.model = problem.model();
  }

  /** Returns the state after each RK4 substep of one step. */
  int[][] substeps(int[] x, int[] u, int count, Mode mode) {
    double dt = problem.horizon() / problem.steps() / count;
    int[][] states = new int[count][];
    for (int i = 0; i < count; i++) {
      int[] from = i == 0 ? x : states[i - 1];
      int[] k1 = rates(from, u, mode);
      int[] k2 = rates(plus(from, dt / 2, k1), u, mode);
      int[] k3 = rates(plus(from, dt / 2, k2), u, mode);
      int[] k4 = rates(plus(from, dt, k3), u, mode);
      states[i] = plus(from, dt / 6, plus(plus(k1, 1, k4), 2, plus(k2, 1, k3)));
    }
    return states;
  }

  private int[] plus(int[] a, double factor, int[] b) {
    return IntStream.range(0, a.length)
        .map(i -> graph.add(a[i], graph.scale(factor, b[i])))
        .toArray();
  }

  /** Returns the true score: h - gamma t, or min(h, h + alpha(h) t). */
  int score(int[] x, int time) {
    int h = lower(List.of(form.constraint()), x, NONE, time, Mode.EXACT)[0];
    return least(scores(h, time, Mode.EXACT).toArray());
  }

  /** Returns the true score of each part of an h that is a minimum. Each has fewer kinks than h. */
  IntStream scoreParts(int[] x, int time) {
    Set<Node> parts = new LinkedHashSet<>(List.of(form.constraint()));
    List<Node> nodes = Nodes.postOrder(List.of(form.constraint()));
    for (int i = nodes.size() - 1; i >= 0; i--) {
      if (nodes.get(i).operator() == Operator.MIN && parts.remove(nodes.get(i))) {
        parts.addAll(nodes.get(i).operands());
      }
    }
    return IntStream.of(lower(List.copyOf(parts), x, NONE, time, Mode.EXACT))
        .flatMap(part -> scores(part, time, Mode.EXACT));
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

  /** {@code time} counts from the start of the plan. */
  private int[] lower(List<Node> exprs, int[] x, int[] u, int time, Mode mode) {
    Map<Node, Integer> bindings = new HashMap<>();
    form.parameters()
        .keySet()
        .forEach(parameter -> bindings.put(parameter, graph.input(bindings.size())));
    bindings.merge(form.clock(), time, graph::add);
    for (int i = 0; i < x.length; i++) {
      bindings.put(model.states().get(i), x[i]);
    }
    for (int j = 0; j < u.length; j++) {
      bindings.put(model.inputs().get(j), u[j]);
    }
    return Lowering.lower(graph, exprs, bindings, mode);
  }

  int[] inputs(int first, int count) {
    return IntStream.range(first, first + count).map(graph::input).toArray();
  }
}
