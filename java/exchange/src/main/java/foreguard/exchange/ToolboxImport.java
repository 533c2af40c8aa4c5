package foreguard.exchange;

import foreguard.Problem;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.output.Numbers;
import foreguard.internal.toolbox.Meshgrid;
import foreguard.internal.toolbox.ToolboxFile;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.table.TableBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads the {@code .json_CBF} tables of Wiltz's Predictive CBF Synthesis Toolbox.
 *
 * <p>The values may lack the term -gamma t, and so be higher than H: the toolbox's earlier releases
 * leave it out and a later one subtracts it, in the same format. No witness backs them. Their nodes
 * have the status {@code IMPORTED}. A NaN becomes {@code UNCERTIFIED}.
 */
public final class ToolboxImport {
  /** The toolbox's solver may leave a value this far above h. */
  private static final double SOLVER_SLACK = 1e-3;

  private ToolboxImport() {}

  /**
   * Returns the file's values as a table.
   *
   * @param problem the same system on the same grid, without disturbances; it gives the names, the
   *     dynamics and h
   * @param warnings is told that the values may not be H, and of any that exceed h
   */
  public static BarrierTable read(Path file, Problem problem, Consumer<String> warnings)
      throws IOException {
    if (problem.definition().model().isDisturbed()) {
      throw new InvalidInputException(
          file
              + ": the toolbox's values do not hold under disturbances, and this problem has some;"
              + " import them with the undisturbed problem, or synthesize this one");
    }
    Meshgrid mesh = ToolboxFile.read(file);
    problem.definition().requireTable();
    Grid grid = problem.model().grid();
    mesh.requireSameAs(grid);
    var builder = new TableBuilder(grid);
    long missing = 0;
    for (long node = 0; node < grid.size(); node++) {
      double value = mesh.value(grid, node);
      if (Double.isFinite(value)) {
        builder.set(node, value, NodeStatus.IMPORTED);
      } else {
        builder.set(node, Double.NEGATIVE_INFINITY, NodeStatus.UNCERTIFIED);
        missing++;
      }
    }
    BarrierTable table = ModelCompiler.build(builder, problem.text(), problem.definition());
    warnings.accept(
        "the toolbox's values may lack the term -gamma t, and then claim more safety than H"
            + " does. They are marked as imported; synthesize the problem to get H.");
    if (missing > 0) {
      warnings.accept(
          "uncertified, since the file holds NaN or no finite value there: %s of %s nodes."
              .formatted(missing, grid.size()));
    }
    warnIfAboveConstraint(table, warnings);
    return table;
  }

  private static void warnIfAboveConstraint(BarrierTable table, Consumer<String> warnings) {
    long count = 0;
    double worst = 0;
    for (long node = 0; node < table.grid().size(); node++) {
      double excess = table.nodeValue(node) - table.constraint(table.grid().state(node));
      if (excess > SOLVER_SLACK) {
        count++;
        worst = Math.max(worst, excess);
      }
    }
    if (count > 0) {
      warnings.accept(
          ("%s values exceed the problem's constraint h, by up to %s, so the table does not guard"
                  + " it. Give the problem that the file was computed for.")
              .formatted(count, Numbers.brief(worst)));
    }
  }
}
