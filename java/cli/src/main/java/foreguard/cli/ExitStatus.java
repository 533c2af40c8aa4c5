package foreguard.cli;

/** What the process returns. Scripts rely on these numbers. */
final class ExitStatus {
  static final int DONE = 0;
  static final int UNSAFE = 1;
  static final int BAD_INPUT = 2;
  static final int FAILURE = 3;
  static final int INTERRUPTED = 130;
  static final int BROKEN_PIPE = 141;

  private ExitStatus() {}
}
