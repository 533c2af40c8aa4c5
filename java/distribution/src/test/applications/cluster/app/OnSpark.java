package app;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.spark.SparkCluster;
import java.nio.file.Path;

/** Synthesizes a problem file's table on Spark. */
public final class OnSpark {
  public static void main(String[] args) {
    Synthesis synthesis = Synthesis.of(Problem.load(Path.of(args[0])));
    try (SparkCluster cluster = SparkCluster.connect("local[1]")) {
      synthesis.on(cluster).runAndSave(Path.of(args[1], "table.npz"));
    }
  }
}
