package foreguard.internal.nativelib;

import org.bytedeco.javacpp.annotation.Platform;
import org.bytedeco.javacpp.annotation.Properties;
import org.bytedeco.javacpp.tools.Info;
import org.bytedeco.javacpp.tools.InfoMap;
import org.bytedeco.javacpp.tools.InfoMapper;

/**
 * Tells JavaCPP which headers to bind. The build generates {@code foreguard.internal.bindings} from
 * them: a Java class for each C++ class, and {@code Functions} for the free functions.
 */
@Properties(
    value =
        @Platform(
            include = {
              "foreguard/about.hpp",
              "foreguard/call.hpp",
              "foreguard/solver.hpp",
              "foreguard/tracker.hpp"
            },
            library = "jniforeguard"),
    target = "foreguard.internal.bindings",
    global = "foreguard.internal.bindings.Functions")
public class Presets implements InfoMapper {
  @Override
  public void map(InfoMap infoMap) {
    infoMap.put(
        new Info("foreguard::StopState", "foreguard::SolverState", "foreguard::TrackerState")
            .skip());
    infoMap.put(new Info("const char").valueTypes("byte").pointerTypes("String"));
    infoMap.put(new Info("std::string").annotations("@StdString").valueTypes("String"));
  }
}
