package foreguard.internal.c;

import foreguard.runtime.internal.online.CloudTerms;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** The clouds of an export, and the room for their points. */
record CClouds(List<CloudTerms> all) {
  /** It is above the rays of most lasers. */
  private static final int POINTS = 2048;

  private static final int CODE_BYTES = 12_000;

  int numberOf(String name) {
    return names().indexOf(name);
  }

  private List<String> names() {
    return all.stream().map(CloudTerms::name).toList();
  }

  /** Returns how many coordinates are stored for any point or wall. */
  int axes() {
    return all.stream().mapToInt(CClouds::axes).max().orElse(2);
  }

  private static int axes(CloudTerms cloud) {
    return cloud.isInSpace() ? 3 : 2;
  }

  Bytes bytes() {
    long numbers = 6 + (POINTS + 2 * (POINTS / 4 + 2)) * (2L * axes() + 1);
    return new Bytes(all.isEmpty() ? 0 : CODE_BYTES, Double.BYTES * numbers * all.size(), 0);
  }

  String declarations(CNames names) {
    var text = new StringBuilder();
    List<String> lines = names.positions("CLOUD", names()).lines().toList();
    for (int k = 0; k < lines.size(); k++) {
      String coordinates = all.get(k).isInSpace() ? "x, y and z" : "x and y";
      text.append(lines.get(k)).append("  // Its points have " + coordinates + ".\n");
    }
    return text
        + names.rename(
            """
            #define GUARD_CLOUDS %s
            #define GUARD_AXES %s

            // The most points in each cloud. Change this limit and those below here, or alike for every file.
            #ifndef GUARD_MAX_POINTS
            #define GUARD_MAX_POINTS %s
            #endif
            #if GUARD_MAX_POINTS < 1 || GUARD_MAX_POINTS > 4000000
            #error "GUARD_MAX_POINTS must be from 1 to 4000000."
            #endif
            """
                .formatted(all.size(), axes(), POINTS));
  }

  /** Writes what is declared of each, and to which of them each of so many gaps measures. */
  void write(Appendable out, int gaps) throws IOException {
    if (!all.isEmpty()) {
      Literals.array(out, "CloudSource kClouds[]", all.size(), k -> source(all.get((int) k)));
      Literals.array(out, "int kCloudOfGap[]", Math.max(1, gaps), k -> "" + cloudOf((int) k));
    }
  }

  private static String source(CloudTerms cloud) {
    return "{%s, %s, %s}".formatted(cloud.maxAge(), cloud.drift(), axes(cloud));
  }

  private int cloudOf(int gap) {
    return IntStream.range(0, all.size())
        .filter(k -> all.get(k).gaps().contains(gap))
        .findAny()
        .orElse(-1);
  }
}
