package foreguard.internal.solver;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Derivatives;
import foreguard.internal.symbolic.Graph;
import foreguard.internal.symbolic.Lowering.Mode;
import foreguard.internal.symbolic.Sparse;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the blocks of the multiple-shooting NLP, as functions of z = (x, s, u) and t in the
 * solver's units.
 */
final class StageWriter {
  private static final int[] NONE = {};

  private final ProblemDefinition problem;
  private final Units units;
  private final Scaling scales;
  private final Resolution resolution;
  private final @Nullable PNorm pNorm;
  private final ProblemGraph formulas;
  private final Graph graph;
  private final int[] z;
  private final int level;
  private final int time;
  private final ParametricForm form;

  /** How many arguments every tape starts with: the parameters, z and t. */
  private final int arguments;

  /** The state and the input, in the user's units. */
  private final int[] x;

  private final int[] u;

  /** Written at their first use, for all the blocks. */
  private int @Nullable [] scoreRows;

  private @Nullable ExactStep exactStep;

  /** With a p-norm the scores form the cost. Without one they are rows above s. */
  StageWriter(
      ProblemDefinition problem,
      ParametricForm form,
      Scaling scales,
      Resolution resolution,
      @Nullable PNorm pNorm) {
    this.resolution = resolution;
    this.problem = problem;
    units = scales.units();
    this.scales = scales;
    this.pNorm = pNorm;
    formulas = new ProblemGraph(problem, form);
    this.form = form;
    graph = formulas.graph;
    int states = units.state.length;
    z = formulas.inputs(form.parameters().size(), states + 1 + units.free.length);
    level = z[states];
    arguments = form.parameters().size() + z.length + 1;
    time = graph.input(arguments - 1);
    x = new int[states];
    for (int i = 0; i < states; i++) {
      x[i] = graph.scale(units.state[i], z[i]);
    }
    ModelDefinition model = problem.model();
    u = new int[model.inputs().size()];
    for (int j = 0; j < u.length; j++) {
      int free = Arrays.binarySearch(units.free, j);
      u[j] =
          free < 0
              ? graph.constant(model.inputMin(j))
              : graph.scale(units.input[free], z[states + 1 + free]);
    }
  }

  /** Returns a step whose values are exact, and whose derivatives take the given RK4 substeps. */
  StageBlock step(int substeps) {
    return step(substeps, form.rates());
  }

  /** Returns the same with the derivatives of a stand-in for f. */
  StageBlock step(int substeps, List<Node> f) {
    exactStep = exactStep == null ? exactStep() : exactStep;
    int[][] path = formulas.substeps(f, x, u, substeps, Mode.SOLVER);
    return block(
        Arrays.deepEquals(path, exactStep.path)
            ? exactStep.functions
            : stepFunctions(path, rowsAlong(path), exactStep.needed),
        exactStep.values);
  }

  private ExactStep exactStep() {
    int[][] path = formulas.substeps(x, u, resolution.substeps(), Mode.EXACT);
    int[] scores =
        IntStream.range(0, resolution.checks())
            .map(c -> formulas.score(stateAt(path, c), timeOf(c)))
            .toArray();
    int inputMiss = Graph.ZERO;
    List<Inequality> constraints = problem.model().inputConstraints();
    for (int r = 0; r < constraints.size(); r++) {
      inputMiss = worse(inputMiss, constraints.get(r), scales.input().get(r));
    }
    int[] along = rowsAlong(path);
    int[] needed = neededRows(along, scoreRows().length);
    Functions functions = stepFunctions(path, along, needed);
    int[] measures = measures(formulas.least(scores), !problem.reachesAtEnd(), inputMiss);
    return new ExactStep(path, needed, functions, values(functions, measures));
  }

  private int[] scoreRows() {
    scoreRows = scoreRows == null ? formulas.scoreRows(x, time) : scoreRows;
    return scoreRows;
  }

  /** Returns the usual values of the parameters, which every tape takes before z. */
  double[] parameters() {
    return form.usualValues();
  }

  /** Returns how many of a step's rows are input constraints. They come last. */
  int inputRowCount() {
    return rows(problem.model().inputConstraints(), scales.input()).length;
  }

  StageBlock last() {
    Functions functions = scored(NONE, scoreRows(), NONE);
    return block(functions, values(functions, measures(formulas.score(x, time), true, Graph.ZERO)));
  }

  StageBlock terminal() {
    var functions = new Functions(NONE, rows(form.terminalSet(), scales.terminal()), NONE);
    return block(functions, values(functions, measures(Graph.ZERO, false, Graph.ZERO)));
  }

  /** Returns f. */
  Tape rates() {
    int[] rates = formulas.rates(x, u, Mode.EXACT);
    Arrays.setAll(rates, i -> graph.scale(1 / units.state[i], rates[i]));
    return Tapes.compile(graph, arguments, rates);
  }

  /** Returns parts whose least is the true score. */
  Tape scoreParts() {
    IntStream parts = formulas.scoreParts(x, time).map(part -> graph.scale(1 / units.score, part));
    return Tapes.compile(graph, arguments, parts.toArray());
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Functions(int[] next, int[] rows, int[] cost) {
    int[] all() {
      return join(next, rows, cost);
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record ExactStep(int[][] path, int[] needed, Functions functions, Tape values) {}

  private Functions stepFunctions(int[][] path, int[] along, int[] needed) {
    int[] end = path[path.length - 1];
    int[] next =
        IntStream.range(0, x.length).map(i -> graph.scale(1 / units.state[i], end[i])).toArray();
    int[] scores = IntStream.of(needed).map(r -> along[r]).toArray();
    return scored(
        join(next, new int[] {level}),
        scores,
        rows(problem.model().inputConstraints(), scales.input()));
  }

  /**
   * Returns the first state's rows at each check, and then at the step's end. Splitting h anew
   * would order them by the ages of their nodes, which differ from path to path.
   */
  private int[] rowsAlong(int[][] path) {
    int[] rows = scoreRows();
    int checks = resolution.checks();
    int[][] along = new int[checks > 1 ? checks + 1 : 1][];
    along[0] = rows;
    for (int c = 1; c < along.length; c++) {
      Map<Integer, Integer> moved = new HashMap<>(Map.of(time, timeOf(c)));
      for (int i = 0; i < x.length; i++) {
        moved.put(z[i], graph.scale(1 / units.state[i], stateAt(path, c)[i]));
      }
      along[c] = graph.substitute(rows, moved);
    }
    return join(along);
  }

  /** A row that runs straight through the step, as a speed limit's does, is least at an end. */
  private int[] neededRows(int[] along, int each) {
    int checks = resolution.checks();
    IntPredicate straight =
        r ->
            graph.liesBetween(
                along[r],
                along[r % each],
                along[checks * each + r % each],
                (double) Math.floorDiv(r, each) / checks);
    return IntStream.range(0, checks * each)
        .filter(r -> r < each || pNorm != null || !straight.test(r))
        .toArray();
  }

  private Functions scored(int[] next, int[] scores, int[] otherRows) {
    IntStream scaled = IntStream.of(scores).map(score -> graph.scale(1 / units.score, score));
    PNorm norm = pNorm;
    if (norm == null) {
      return new Functions(
          next, join(scaled.map(score -> graph.sub(score, level)).toArray(), otherRows), NONE);
    }
    int cost = scaled.map(score -> norm.term(graph, score, level)).reduce(Graph.ZERO, graph::add);
    return new Functions(next, otherRows, new int[] {cost});
  }

  private int[] stateAt(int[][] path, int check) {
    return check == 0 ? x : path[check * path.length / resolution.checks() - 1];
  }

  private int timeOf(int check) {
    double delay = check * problem.horizon() / problem.steps() / resolution.checks();
    return graph.add(time, graph.constant(delay));
  }

  private int[] rows(List<Inequality> relations, List<RowScale> factors) {
    return IntStream.range(0, relations.size())
        .flatMap(
            r ->
                IntStream.of(formulas.rows(relations.get(r), x, u, time))
                    .map(row -> factors.get(r).apply(graph, row)))
        .toArray();
  }

  /** In the order of the native enum Measure. */
  private int[] measures(int score, boolean mayReach, int inputMiss) {
    int miss = Graph.ZERO;
    int scaledMiss = Graph.ZERO;
    for (int r = 0; mayReach && r < scales.terminal().size(); r++) {
      Inequality relation = form.terminalSet().get(r);
      miss = worse(miss, relation, scales.terminal().get(r));
      int violation = formulas.violation(formulas.slack(relation, x, u, time));
      scaledMiss = graph.add(scaledMiss, scales.terminal().get(r).apply(graph, violation));
    }
    return new int[] {graph.scale(1 / units.score, score), miss, scaledMiss, inputMiss};
  }

  /** A violation counts in the user's units or the solver's, whichever makes it larger. */
  private int worse(int miss, Inequality relation, RowScale scale) {
    int violation = formulas.violation(formulas.slack(relation, x, u, time));
    return graph.apply(Op.MAX, miss, graph.scale(Math.max(1, scale.weight()), violation));
  }

  private Tape values(Functions exact, int[] measures) {
    return Tapes.compile(graph, arguments, join(exact.all(), measures));
  }

  private StageBlock block(Functions modelled, Tape values) {
    int[] functions = modelled.all();
    int weighted = Graph.ZERO;
    for (int i = 0; i < functions.length; i++) {
      weighted = graph.add(weighted, graph.mul(graph.input(arguments + i), functions[i]));
    }
    Sparse jacobian = Derivatives.jacobian(graph, functions, z);
    Sparse hessian = Derivatives.hessian(graph, weighted, z);
    return new StageBlock(
        modelled.rows.length,
        modelled.cost.length,
        jacobian,
        hessian,
        values,
        Tapes.compile(graph, arguments, jacobian.nodes()),
        Tapes.compile(
            graph, arguments + functions.length, join(jacobian.nodes(), hessian.nodes())));
  }

  private static int[] join(int[]... parts) {
    int[] all = NONE;
    for (int[] part : parts) {
      all = Arrays.copyOf(all, all.length + part.length);
      System.arraycopy(part, 0, all, all.length - part.length, part.length);
    }
    return all;
  }
}
