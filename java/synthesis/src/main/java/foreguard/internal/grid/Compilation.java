package foreguard.internal.grid;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.solver.CompiledProblem;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Compiles a problem beside the other preparations, which are a good part of a short run. */
public final class Compilation {
  private Compilation() {}

  /** Starts on another thread. The supplier waits, and throws what the compiler threw. */
  public static Supplier<CompiledProblem> start(ProblemDefinition problem) {
    var compiled =
        CompletableFuture.supplyAsync(() -> CompiledProblem.of(problem), Compilation::startThread);
    return () -> await(compiled);
  }

  private static void startThread(Runnable work) {
    var thread = new Thread(work, "foreguard-compiler");
    thread.setDaemon(true);
    thread.start();
  }

  private static CompiledProblem await(CompletableFuture<CompiledProblem> compiled) {
    try {
      return compiled.join();
    } catch (CompletionException wrapper) {
      if (wrapper.getCause() instanceof Error error) {
        throw error;
      }
      throw wrapper.getCause() instanceof RuntimeException cause ? cause : wrapper;
    }
  }
}
