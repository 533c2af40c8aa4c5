package foreguard.execution;

/** A {@link Cluster} could not finish its tasks. The message is fit to show to a user. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message gives the cause and the fix. */
  public ClusterException(String message) {
    super(message);
  }

  /** Creates an exception whose message gives the cause and the fix, with the failure behind it. */
  public ClusterException(String message, Throwable cause) {
    super(message, cause);
  }
}
