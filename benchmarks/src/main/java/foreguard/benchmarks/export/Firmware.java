package foreguard.benchmarks.export;

import foreguard.exchange.Footprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Links an export for a Cortex-M7, and measures what it needs there and on this machine. */
final class Firmware {
  private static final String CORTEX =
      "arm-none-eabi-gcc -O2 -mcpu=cortex-m7 -mthumb -mfpu=fpv5-d16 -mfloat-abi=hard";

  /** For the deepest function of libm, which reduces a huge angle. */
  private static final int LIBRARY_STACK = 1024;

  private static final Pattern FRAME =
      Pattern.compile(
          "node: \\{ title: \"([^\"]*)\" label: \"[^\"]*\\\\n(\\d+) bytes \\((\\S+)\\)");
  private static final Pattern CALL =
      Pattern.compile("sourcename: \"([^\"]*)\" targetname: \"([^\"]*)\"");
  private static final Pattern FOREIGN =
      Pattern.compile(
          "(?m)^\\S* +([BbCDd] .*|U (?!(__aeabi_\\w+|_GLOBAL_OFFSET_TABLE_|__stack_chk_\\w+|mem(cpy|move|set)|a?sin|a?cos|sincos|a?tan"
              + "|atan2|tanh|exp|log|pow|sqrt|hypot|floor|ceil|rint|fmod)$).*)$");

  private Firmware() {}

  /** Returns the larger needs of both. Refuses recursion, a variable, and a call beyond libm. */
  static Footprint measure(Path folder) throws IOException {
    Toolchain.bring("firmware.c", folder);
    Footprint host = measure(folder, "gcc -O2", "", "");
    Footprint cortex = measure(folder, CORTEX, "arm-none-eabi-", " --specs=nosys.specs");
    return new Footprint(
        Math.max(host.flash(), cortex.flash()),
        Math.max(host.ram(), cortex.ram()),
        Math.max(host.stack(), cortex.stack()));
  }

  private static Footprint measure(Path folder, String compiler, String tools, String linking)
      throws IOException {
    Toolchain.run(
        folder, compiler + Toolchain.STRICT + " -fcallgraph-info=su -c guard.c firmware.c");
    Toolchain.run(folder, compiler + linking + " guard.o firmware.o -lm -o firmware");
    var foreign = FOREIGN.matcher(Toolchain.run(folder, tools + "nm guard.o"));
    if (foreign.find()) {
      throw new IllegalStateException("the export has, or needs, " + foreign.group(1));
    }
    String size = Toolchain.run(folder, tools + "size guard.o").lines().toList().get(1);
    String filter =
        Toolchain.run(folder, tools + "nm -P firmware.o")
            .lines()
            .filter(line -> line.startsWith("filter "))
            .findAny()
            .orElseThrow();
    return new Footprint(
        Long.parseLong(size.strip().split("\\s+", -1)[0]),
        Long.parseLong(filter.strip().split(" ", -1)[3], 16),
        LIBRARY_STACK + deepest(Files.readString(folder.resolve("guard.ci"))));
  }

  private static long deepest(String callGraph) {
    Map<String, Long> frames = new HashMap<>();
    Map<String, List<String>> callees = new HashMap<>();
    for (var frame = FRAME.matcher(callGraph); frame.find(); ) {
      if (frame.group(3).equals("dynamic")) {
        throw new IllegalStateException(frame.group(1) + " has an unbounded frame");
      }
      frames.put(frame.group(1), Long.parseLong(frame.group(2)));
    }
    CALL.matcher(callGraph)
        .results()
        .forEach(
            call ->
                callees.computeIfAbsent(call.group(1), k -> new ArrayList<>()).add(call.group(2)));
    Map<String, Long> depths = new HashMap<>();
    return frames.keySet().stream()
        .mapToLong(name -> depth(name, frames, callees, depths))
        .max()
        .orElseThrow();
  }

  private static long depth(
      String name,
      Map<String, Long> frames,
      Map<String, List<String>> callees,
      Map<String, Long> depths) {
    Long known = depths.putIfAbsent(name, -1L);
    if (known != null && known < 0) {
      throw new IllegalStateException(name + " is recursive");
    }
    if (known != null) {
      return known;
    }
    long below = 0;
    for (String callee : callees.getOrDefault(name, List.of())) {
      below = Math.max(below, depth(callee, frames, callees, depths));
    }
    depths.put(name, below + frames.getOrDefault(name, 0L));
    return below + frames.getOrDefault(name, 0L);
  }
}
