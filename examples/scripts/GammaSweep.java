import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.LongStream;

/**
 * Shows how a problem's safe set shrinks as gamma grows. It needs no build:
 *
 * <pre>
 * java -cp 'java/cli/target/lib/*' examples/scripts/GammaSweep.java examples/forward-integrator.yaml
 * </pre>
 */
public class GammaSweep {
  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("Usage: GammaSweep.java PROBLEM.yaml");
      System.exit(2);
    }
    Problem problem = Problem.load(Path.of(args[0]));
    System.out.println("gamma,safe_share");
    for (double gamma : new double[] {0, 1, 2}) {
      BarrierTable table = Synthesis.of(problem.toBuilder().gamma(gamma).build()).run().table();
      long nodes = table.grid().size();
      long safe = LongStream.range(0, nodes).filter(node -> table.nodeValue(node) >= 0).count();
      System.out.printf(Locale.ROOT, "%.1f,%.3f%n", gamma, safe / (double) nodes);
    }
  }
}
