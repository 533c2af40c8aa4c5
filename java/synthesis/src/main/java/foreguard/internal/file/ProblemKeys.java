package foreguard.internal.file;

import java.util.List;

/** The keys that a problem file may have. */
public final class ProblemKeys {
  public static final List<String> TOP =
      List.of(
          "name",
          "constants",
          "parameters",
          "maps",
          "clouds",
          "lookups",
          "robot",
          "states",
          "inputs",
          "input_constraints",
          "disturbances",
          "uncertainty",
          "let",
          "dynamics",
          "constraint",
          "terminal",
          "fallback",
          "horizon",
          "steps",
          "substeps",
          "checks_per_step",
          "gamma",
          "alpha",
          "delta",
          "argmin_time",
          "saturate",
          "symmetries",
          "pose",
          "reduce",
          "objective",
          "p",
          "offset",
          "effort",
          "tolerance",
          "linear_solver");
  public static final List<String> STATE = List.of("min", "max", "points", "periodic", "confined");
  public static final List<String> INPUT = List.of("min", "max");
  public static final List<String> CLOUD = List.of("max_age", "drift");
  public static final List<String> ROBOT =
      List.of("urdf", "srdf", "packages", "locked", "control", "max_acceleration", "payload");
  public static final List<String> PAYLOAD = List.of("link", "mass", "at");
  public static final List<String> UNCERTAINTY = List.of("constants", "delay", "noise");
  public static final List<String> TERMINAL = List.of("set", "equilibrium", "weights", "reach");

  private ProblemKeys() {}
}
