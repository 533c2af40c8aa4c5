package foreguard.cli;

import foreguard.internal.release.Release;
import picocli.CommandLine.IVersionProvider;

/** Gives the release that the jar was built as. */
final class Version implements IVersionProvider {
  @Override
  public String[] getVersion() {
    return new String[] {"foreguard " + Release.version()};
  }
}
