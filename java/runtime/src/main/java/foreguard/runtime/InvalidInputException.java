package foreguard.runtime;

/** Input that Foreguard cannot use. The message names the place, the cause and the fix. */
public class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message is fit to show to a user. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** Creates an exception whose message is fit to show to a user, with the failure behind it. */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
