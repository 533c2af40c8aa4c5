package foreguard.internal.file;

import foreguard.runtime.InvalidInputException;
import java.util.function.Supplier;

/** A fault in one setting of a problem. Its key lets the file reader add the line. */
public final class SettingException extends InvalidInputException {
  private static final long serialVersionUID = 1L;

  private final String key;

  /** Creates a fault at a dotted key, such as {@code terminal.set.0}. */
  public SettingException(String key, String causeAndFix) {
    super(key + ": " + causeAndFix);
    this.key = key;
  }

  /** Runs a step, and attributes its bad input to a key. */
  @SuppressWarnings("UnusedException")
  public static <T> T at(String key, Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw new SettingException(key, String.valueOf(e.getMessage()));
    }
  }

  String key() {
    return key;
  }
}
