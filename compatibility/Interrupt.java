import foreguard.Problem;
import foreguard.Synthesis;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** Stops a synthesis once more than a share of it is done, and prints how many nodes that is. */
final class Interrupt {
  public static void main(String[] args) {
    double share = Double.parseDouble(args[2]);
    Problem problem = Problem.load(Path.of(args[0]));
    var done = new AtomicLong();
    try {
      Synthesis.of(problem)
          .threads(1)
          .checkpoint(Path.of(args[1]))
          .progress(progress -> done.set(progress.done()))
          .cancelWhen(() -> done.get() > share * problem.model().grid().size())
          .run();
    } catch (CancellationException expected) {
      System.out.println(done.get());
      return;
    }
    throw new IllegalStateException(args[0] + " was done before it could be stopped.");
  }
}
