package foreguard.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A scenario on the disc's exact table. */
public final class Scenarios {
  /** A straight line at speed 2 that would pass 0.5 from the centre of a disc of radius 1.5. */
  public static final String PASSING =
      """
      table: disc.npz
      start: {x: -8, y: 0}
      duration: 8
      period: 0.05
      baseline:
        vx: 2
        vy: -0.5*y
      filter: {slope: 2, margin: 0.2, lookahead: 0.2}
      obstacles:
        - at: {x: 0, y: 0.5}
          shift: r - 1.5
      """;

  private Scenarios() {}

  /** Writes a scenario beside {@code disc.npz} and {@code disc.yaml}, and returns its path. */
  public static Path write(Path folder, String text) throws IOException {
    if (!Files.exists(folder.resolve("disc.npz"))) {
      Fixtures.discTable().save(folder.resolve("disc.npz"));
      Files.writeString(folder.resolve("disc.yaml"), Fixtures.DISC);
    }
    return Files.writeString(folder.resolve("scenario.yaml"), text);
  }
}
