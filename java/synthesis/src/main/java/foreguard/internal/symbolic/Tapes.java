package foreguard.internal.symbolic;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.symbolic.Program.Instruction;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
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
    int[] asBuilt = IntStream.range(program.firstResult(), program.valueCount()).toArray();
    return Stream.of(asBuilt, program.outputs)
        .map(goals -> assignSlots(program, Schedule.toward(program, goals), graph.calls))
        .min(Comparator.comparingInt(Tape::slotCount))
        .orElseThrow();
  }

  /** Gives each result the slot that was freed last, which is the likeliest to be in the cache. */
  private static Tape assignSlots(Program program, List<Instruction> order, List<Measured> calls) {
    int[] unread = program.countReads();
    int[] slots = new int[program.valueCount()];
    Arrays.setAll(slots, value -> value);
    int[] usedConstants =
        IntStream.range(program.inputCount, program.firstResult())
            .filter(value -> unread[value] > 0)
            .toArray();
    int slotCount = program.inputCount;
    for (int constant : usedConstants) {
      slots[constant] = slotCount++;
    }
    Deque<Integer> free = new ArrayDeque<>();
    int[] code = new int[Tape.INSTRUCTION_LENGTH * order.size()];
    int at = 0;
    for (Instruction instruction : order) {
      code[at] = instruction.op().code();
      if (instruction.results().length > 1) {
        // Taken before the angle's slot is freed, so the cosine never overwrites it.
        code[at + 4] = free.isEmpty() ? slotCount++ : free.pop();
        slots[instruction.results()[1]] = code[at + 4];
      }
      for (int i = 0; i < instruction.operands().length; i++) {
        int operand = instruction.operands()[i];
        code[at + 2 + i] = slots[operand];
        if (--unread[operand] == 0 && operand >= program.firstResult()) {
          free.push(slots[operand]);
        }
      }
      code[at + 1] = free.isEmpty() ? slotCount++ : free.pop();
      slots[instruction.results()[0]] = code[at + 1];
      at += Tape.INSTRUCTION_LENGTH;
    }
    return new Tape(
        program.inputCount,
        Arrays.stream(usedConstants)
            .mapToDouble(value -> program.constants[value - program.inputCount])
            .toArray(),
        code,
        Arrays.stream(program.outputs).map(value -> slots[value]).toArray(),
        slotCount,
        calls);
  }
}
