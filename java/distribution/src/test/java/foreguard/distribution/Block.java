package foreguard.distribution;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A fenced block of a Markdown page.
 *
 * @param markers from comments such as {@code <!-- file: a.yaml -->} just above the fence
 */
record Block(int line, String language, Map<String, String> markers, String text) {
  private static final Pattern FENCE = Pattern.compile("( *)```(\\w*)");
  private static final Pattern MARKER = Pattern.compile(" *<!-- *(\\w+):? *(.*?) *--> *");
  private static final Set<String> KNOWN_MARKERS = Set.of("file", "output", "skip", "status");

  static List<Block> parse(List<String> lines) {
    var blocks = new ArrayList<Block>();
    var markers = new HashMap<String, String>();
    for (int i = 0; i < lines.size(); i++) {
      Matcher marker = MARKER.matcher(lines.get(i));
      Matcher fence = FENCE.matcher(lines.get(i));
      if (marker.matches() && KNOWN_MARKERS.contains(marker.group(1))) {
        markers.put(marker.group(1), marker.group(2));
      } else if (fence.matches()) {
        int opening = i;
        var text = new StringBuilder();
        while (!lines.get(++i).strip().equals("```")) {
          text.append(lines.get(i).replaceFirst("^" + fence.group(1), "")).append('\n');
        }
        blocks.add(new Block(opening + 1, fence.group(2), Map.copyOf(markers), text.toString()));
        markers.clear();
      } else if (!lines.get(i).isBlank()) {
        markers.clear();
      }
    }
    return blocks;
  }

  boolean has(String marker) {
    return markers.containsKey(marker);
  }

  int expectedStatus() {
    return Integer.parseInt(markers.getOrDefault("status", "0"));
  }

  /** As expected output: white space is ignored, and "..." stands for any text. */
  boolean describes(String output) {
    var pattern = new ArrayList<String>();
    for (String part : text.replaceAll("\\s", "").split("\\.\\.\\.", -1)) {
      pattern.add(Pattern.quote(part));
    }
    return output.replaceAll("\\s", "").matches(String.join(".*", pattern));
  }
}
