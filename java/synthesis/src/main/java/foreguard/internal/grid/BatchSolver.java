package foreguard.internal.grid;

import foreguard.internal.checkpoint.BatchResult;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.Grading;
import foreguard.internal.solver.NodeResults;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.Resolution;
import foreguard.internal.solver.SearchSummary;
import foreguard.internal.solver.StopSignal;
import foreguard.internal.symmetry.Orbits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves one batch: the source of each orbit in its box, and then their images.
 *
 * <p>A finite value is never copied to an image. The source's inputs are mapped and verified there,
 * so a false symmetry that slips through the checks costs time or room, never safety.
 */
final class BatchSolver {
  /** An image's simulation rounds differently from its source's, even at a tolerance of 0. */
  private static final double ROUNDING = 1e-7;

  private final GridJob job;
  private final NodeSolver solver;
  private final SolverOptions options;
  private final Grading grading;
  private final StopSignal stop;
  private final BatchNodes batchNodes;
  private final int rowLength;
  private final long[] nodes;
  private final double[] values;
  private final byte[] status;
  final List<SearchSummary> work = new ArrayList<>();
  private int count;

  /** Solves the batch, and lists the work of each search. */
  BatchSolver(GridJob job, BatchRequest assignment, NodeSolver solver, StopSignal stop) {
    this.job = job;
    this.solver = solver;
    this.stop = stop;
    options = job.problem().options();
    grading = job.grading();
    batchNodes = new BatchNodes(job, assignment);
    rowLength = job.problem().steps() * job.problem().model().inputs().size();
    nodes = new long[batchNodes.coveredNodes()];
    values = new double[nodes.length];
    status = new byte[nodes.length];
    if (batchNodes.size() > 0) {
      NodeResults sources = solveSources(assignment.batch());
      for (int map = 0; map < job.orbits().mapCount(); map++) {
        settleImages(map, sources);
      }
    }
  }

  static BatchResult solve(
      GridJob job, BatchRequest assignment, NodeSolver solver, StopSignal stop) {
    var batch = new BatchSolver(job, assignment, solver, stop);
    long solves = batch.work.stream().mapToLong(SearchSummary::ipoptSolves).sum();
    long layout = assignment.settled().isEmpty() ? job.fingerprint() : BatchResult.NO_LAYOUT;
    return new BatchResult(
        layout, assignment.batch(), solves, batch.nodes, batch.values, batch.status);
  }

  /** Writes the values at their nodes' numbers. */
  void copyValuesTo(double[] table) {
    for (int i = 0; i < count; i++) {
      table[(int) nodes[i]] = values[i];
    }
  }

  private NodeResults solveSources(long seed) {
    NodeResults sources =
        solver.solvePatch(
            batchNodes.mesh(), seed, options, grading, stop, job.orbits().mapCount() > 0);
    work.add(sources.summary());
    for (int member = 0; member < batchNodes.size(); member++) {
      add(batchNodes.node(member), sources.values()[member], sources.status()[member]);
    }
    return sources;
  }

  private void settleImages(int map, NodeResults sources) {
    int[] members = new int[batchNodes.size()];
    long[] images = new long[batchNodes.size()];
    int witnesses = 0;
    for (int member = 0; member < batchNodes.size(); member++) {
      long image = batchNodes.image(member, map);
      if (image == Orbits.NONE) {
        continue;
      }
      if (sources.values()[member] == Double.NEGATIVE_INFINITY) {
        add(image, Double.NEGATIVE_INFINITY, sources.status()[member]);
      } else {
        members[witnesses] = member;
        images[witnesses++] = image;
      }
    }
    if (witnesses > 0) {
      verifyImages(map, sources, Arrays.copyOf(members, witnesses), images);
    }
  }

  private void verifyImages(int map, NodeResults sources, int[] members, long[] images) {
    double[] inputs = new double[members.length * rowLength];
    for (int i = 0; i < members.length; i++) {
      System.arraycopy(sources.inputs(), members[i] * rowLength, inputs, i * rowLength, rowLength);
    }
    job.orbits().mapInputs(map, inputs);
    List<Resolution> resolutions =
        IntStream.of(members).mapToObj(sources.resolutions()::get).toList();
    NodeSolver.Verified verified =
        solver.verify(
            job.lattice().states(images, members.length),
            inputs,
            resolutions,
            options,
            grading,
            stop);
    for (int i = 0; i < members.length; i++) {
      double expected = sources.values()[members[i]];
      double least = expected - options.tolerance() - ROUNDING * (1 + Math.abs(expected));
      if (verified.estimates()[i] >= least) {
        add(images[i], verified.values()[i], sources.status()[members[i]]);
      } else {
        solveAlone(images[i], Arrays.copyOfRange(inputs, i * rowLength, (i + 1) * rowLength));
      }
    }
  }

  private void solveAlone(long node, double[] startInputs) {
    NodeResults solved =
        solver.solvePoints(job.lattice().grid().state(node), startInputs, options, stop);
    work.add(solved.summary());
    add(node, solved.values()[0], solved.status()[0]);
  }

  private void add(long node, double value, byte code) {
    nodes[count] = node;
    values[count] = value;
    status[count++] = code;
  }
}
