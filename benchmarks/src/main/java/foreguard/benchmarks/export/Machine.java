package foreguard.benchmarks.export;

/** A filter behind commands: Java's, or an export's. */
interface Machine {
  /** Obeys any command but a step. */
  void send(Command command);

  Answer step(Command command);
}
