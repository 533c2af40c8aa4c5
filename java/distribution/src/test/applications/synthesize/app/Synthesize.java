package app;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.runtime.BarrierTable;
import java.nio.file.Path;

/** Synthesizes a problem file's table. */
public final class Synthesize {
  public static void main(String[] args) throws Exception {
    BarrierTable table = Synthesis.of(Problem.load(Path.of(args[0]))).run().table();
    table.save(Path.of(args[1], "table.npz"));
  }
}
