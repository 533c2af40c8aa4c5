// Spark's jars share packages, so they stay on the class path. Spark reflects on our tasks.
open module foreguard.spark {
  requires transitive foreguard.synthesis;
  requires org.bytedeco.javacpp;
  requires org.snakeyaml.engine;
  requires static org.jspecify;

  exports foreguard.spark;
}
