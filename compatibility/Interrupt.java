import foreguard.Problem;
import foreguard.Synthesis;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** Stops a synthesis once it has finished some nodes, and prints how many its checkpoint holds. */
final class Interrupt {
  public static void main(String[] args) {
    var done = new AtomicLong();
    try {
      Synthesis.of(Problem.load(Path.of(args[0])))
          .threads(1)
          .checkpoint(Path.of(args[1]))
          .progress(progress -> done.set(progress.done()))
          .cancelWhen(() -> done.get() > 0)
          .run();
    } catch (CancellationException expected) {
      System.out.println(done.get());
      return;
    }
    throw new IllegalStateException(args[0] + " is done in one batch. Give it more points.");
  }
}
