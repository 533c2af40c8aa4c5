package foreguard.internal.verify;

/**
 * How a filter with declared bounds compares with the exact one, on some starts.
 *
 * @param accepted the starts that the exact filter accepts
 * @param givenUp those of them that the other refuses
 */
public record Comparison(int accepted, int givenUp) {
  static final Comparison NONE = new Comparison(0, 0);

  /** Returns the share that was given up, or NaN if none was accepted. */
  public double share() {
    return (double) givenUp / accepted;
  }

  Comparison plus(boolean exactAccepts, boolean refused) {
    return exactAccepts ? new Comparison(accepted + 1, givenUp + (refused ? 1 : 0)) : this;
  }
}
