package foreguard.cli;

import foreguard.Problem;
import foreguard.internal.file.ProblemTemplate;
import foreguard.internal.nativelib.NativeLibrary;
import java.util.concurrent.Semaphore;

/**
 * Reads the template on a spare core while picocli describes the command, and loads the solver
 * while the command reads its problem. Most of the time that a first problem takes to read goes to
 * loading and linking classes, which is then done.
 */
final class WarmUp implements Runnable, AutoCloseable {
  /** With these, nothing is derived, which would take longer than it saves. */
  private static final String SETTINGS =
      "terminal: {set: [distance >= 9]}\nhorizon: 10\nsteps: 25\ngamma: 0.3\n";

  private final Semaphore classes;
  private final Semaphore solver;

  /** Does nothing unless the command reads a problem, and there is a second core. */
  WarmUp(String[] args) {
    boolean reads = args.length > 2 && (args[0].equals("synthesize") || args[0].equals("solve"));
    boolean helps = reads && Runtime.getRuntime().availableProcessors() > 1;
    classes = new Semaphore(helps ? 0 : 1);
    solver = new Semaphore(helps ? 0 : 1);
    if (helps) {
      new Thread(this, "foreguard-warm-up").start();
    }
  }

  @Override
  public void run() {
    try {
      Problem.parse(ProblemTemplate.text("warm-up") + SETTINGS).text();
      classes.release();
      NativeLibrary.load();
    } catch (UnsatisfiedLinkError ignored) {
      // The command tries again if it needs the solver, and explains the failure.
    } finally {
      classes.release();
      solver.release();
    }
  }

  /** Call before the library is used: two threads that initialise its classes could deadlock. */
  void awaitClasses() {
    classes.acquireUninterruptibly();
  }

  /** The process must not end in the middle of loading a library. */
  @Override
  public void close() {
    solver.acquireUninterruptibly();
  }
}
