package foreguard;

import foreguard.internal.expr.DeclaredCloud;

/**
 * Declares points that arrive at run time, as the key {@code clouds} does in a problem file. Use it
 * in {@link Shape#gap(CloudSource)}, and give the online filter each {@link Cloud} of its name.
 */
public final class CloudSource {
  final DeclaredCloud declared;

  CloudSource(DeclaredCloud declared) {
    this.declared = declared;
  }

  /**
   * Declares a cloud.
   *
   * @param maxAge the age beyond which its points allow no safe status
   * @param drift the speed at which a point may stray from its stated velocity
   */
  public static CloudSource of(String name, double maxAge, double drift) {
    return new CloudSource(new DeclaredCloud(name, maxAge, drift));
  }

  /** Returns the name by which a problem's text and a {@link Cloud} know it. */
  public String name() {
    return declared.name();
  }

  /** Returns the age beyond which its points allow no safe status. */
  public double maxAge() {
    return declared.maxAge();
  }

  /** Returns the speed at which a point may stray from its stated velocity. */
  public double drift() {
    return declared.drift();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CloudSource that && declared.equals(that.declared);
  }

  @Override
  public int hashCode() {
    return declared.hashCode();
  }

  @Override
  public String toString() {
    return "CloudSource " + name();
  }
}
