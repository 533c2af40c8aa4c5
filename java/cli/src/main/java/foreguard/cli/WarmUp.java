package foreguard.cli;

import foreguard.Problem;
import foreguard.internal.file.ProblemTemplate;

/**
 * Reads the template on a spare core while picocli describes the command. Most of the time that a
 * first problem takes to read goes to loading and linking classes, which is then done.
 */
final class WarmUp implements Runnable {
  private final Thread thread = new Thread(this, "foreguard-warm-up");

  /** Does nothing unless the command reads a problem, and there is a second core. */
  WarmUp(String[] args) {
    boolean reads = args.length > 1 && (args[0].equals("synthesize") || args[0].equals("solve"));
    if (reads && Runtime.getRuntime().availableProcessors() > 1) {
      thread.start();
    }
  }

  @Override
  public void run() {
    Problem.parse(ProblemTemplate.text("warm-up")).text();
  }

  /** Call before the library is used: two threads that initialise its classes could deadlock. */
  void await() {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
