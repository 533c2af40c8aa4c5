package foreguard.internal.symbolic;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compiles graphs to tapes with few instructions and few slots. */
public final class Tapes {
  private Tapes() {}

  /** Compiles expressions exactly. The tape's inputs are the variables, in order. */
  public static Tape compile(List<Node> variables, List<Node> outputs) {
    var graph = new Graph();
    return compile(graph, variables.size(), lower(graph, variables, outputs));
  }

  /** The same, but their measured gaps are left to probes, and not replaced by stand-ins. */
  public static ProbedTape probed(List<Node> variables, List<Node> outputs) {
    Map<Node, Node> names = new LinkedHashMap<>();
    List<Node> formulas =
        Nodes.withGaps(
            outputs,
            gap -> names.computeIfAbsent(gap, key -> Node.variable("<gap " + names.size() + ">")));
    return new ProbedTape(
        compile(
            variables, names.keySet().stream().flatMap(gap -> gap.operands().stream()).toList()),
        names.keySet().stream().map(gap -> gap.gap().proximity()).toList(),
        compile(Stream.concat(variables.stream(), names.values().stream()).toList(), formulas));
  }

  /** Compiles the derivative of expressions along a direction, which follows the variables. */
  public static Tape derivative(List<Node> variables, List<Node> outputs) {
    int count = variables.size();
    var graph = new Graph();
    int[] arguments = IntStream.range(0, 2 * count).map(graph::input).toArray();
    Sparse jacobian =
        Derivatives.jacobian(
            graph, lower(graph, variables, outputs), Arrays.copyOf(arguments, count));
    int[] sums = new int[outputs.size()];
    Arrays.fill(sums, Graph.ZERO);
    for (int k = 0; k < jacobian.size(); k++) {
      int term = graph.mul(jacobian.nodes()[k], arguments[count + jacobian.columns()[k]]);
      sums[jacobian.rows()[k]] = graph.add(sums[jacobian.rows()[k]], term);
    }
    return compile(graph, 2 * count, sums);
  }

  private static int[] lower(Graph graph, List<Node> variables, List<Node> outputs) {
    Map<Node, Integer> bindings = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      bindings.put(variables.get(i), graph.input(i));
    }
    return Lowering.lower(graph, outputs, bindings);
  }

  /** Compiles expressions exactly, for one thread to call. */
  public static TapeFunction function(List<Node> variables, List<Node> outputs) {
    return new TapeFunction(compile(variables, outputs));
  }

  /** Compiles the slacks of relations, the least of which is at least 0 where all hold. */
  public static TapeFunction slacks(List<Node> variables, List<Inequality> relations) {
    return function(variables, Inequality.slacks(relations));
  }

  /** Compiles what the outputs need. An output's slot may be an input's, a constant's or shared. */
  public static Tape compile(Graph graph, int inputCount, int[] outputs) {
    Program program = Selection.select(graph.table, inputCount, outputs);
    int[] results = IntStream.range(program.firstResult(), program.valueCount()).toArray();
    var asBuilt = new Slots(program, Schedule.toward(program, results));
    var onDemand = new Slots(program, Schedule.toward(program, program.outputs));
    return (onDemand.count < asBuilt.count ? onDemand : asBuilt).tape(graph.calls);
  }
}
