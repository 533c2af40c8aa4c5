package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.internal.online.OnlineCompiler;
import foreguard.internal.online.OnlineSystem;
import foreguard.internal.online.RobotFallback;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.measured.Measured;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.online.ProblemTapes;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.TapeBuilder;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A problem's own part of an export: all that can be changed between steps, and its gaps. */
final class CProblem implements CSubject {
  private static final int CODE_BYTES_FOR_PARAMETERS = 12_000;
  private static final int CODE_BYTES_FOR_MAPS = 16_000;

  private final OnlineDesign design;
  private final ProblemTapes tapes;
  private final Fallback fallback;
  private final List<String> states;
  private final List<String> parameters;
  private final List<CGap> gaps;
  private final CClouds clouds;
  private final Callees callees;
  private final CData data;
  private final CLinks links;
  private final Optional<CRobot> robot;
  private final boolean growsWithGaps;

  CProblem(ProblemDefinition problem, FilterBuilder.Settings settings) {
    OnlineSystem system = OnlineSystem.of(problem);
    design = OnlineCompiler.withoutSolver(system, settings);
    tapes = design.tapes();
    Fallback own = design.filter().fallback().orElseThrow();
    fallback = own.braking().isPresent() ? RobotFallback.forAnyPeriod(own, system.problem()) : own;
    states = problem.model().stateNames();
    parameters = List.copyOf(problem.model().parameters().keySet());
    CFunctions functions = functions(tapes);
    callees = functions.callees;
    clouds = new CClouds(tapes.clouds());
    gaps = tapes.h().gaps().stream().map(gap -> CGap.of(gap, callees, clouds)).toList();

    Model model = design.filter().model();
    var h = new ProbedConstraint(tapes.h(), tapes.states());
    h.setParameters(tapes.usualValues());
    tapes.clouds().forEach(cloud -> h.replace(cloud.sample()));
    var predictor = new Predictor(model, design.filter().timing(), model.dynamics().get());
    var timed = new CFallback(Optional.of(fallback), fallback.roles(), predictor, h);
    data = new CData(functions, design.plant(), model, system.scales(), timed, false);
    links = new CLinks(tapes.h().gaps(), clouds);
    robot =
        fallback
            .braking()
            .map(known -> new CRobot(known, data.plant, timed.parts(), links.pairCount()));
    growsWithGaps = h.growsWithGaps();
  }

  private static CFunctions functions(ProblemTapes tapes) {
    var functions = CFunctions.ofProblem(tapes.parameters().size());
    ProbedTape h = tapes.h();
    functions.dynamics(tapes.f(), tapes.isSmooth());
    functions.function("evaluatePoses", h.poses(), tapes.states());
    functions.bounds("boundPoses", h.poses(), tapes.states());
    functions.function("evaluateConstraint", h.formulas(), tapes.states());
    functions.bounds("boundConstraint", h.formulas(), tapes.states());
    functions.function("evaluateParts", TapeBuilder.termsOfMinimum(h.formulas()), tapes.states());
    return functions;
  }

  @Override
  public CData data() {
    return data;
  }

  @Override
  public List<CGap> gaps() {
    return gaps;
  }

  @Override
  public Set<String> features() {
    Set<String> features = new HashSet<>();
    if (!parameters.isEmpty()) {
      features.add("HAS_PARAMETERS");
    }
    if (!callees.maps().isEmpty()) {
      features.add("HAS_MAPS");
    }
    if (!tapes.clouds().isEmpty()) {
      features.add("HAS_CLOUDS");
    }
    if (robot.isPresent()) {
      features.add("HAS_ROBOT");
    }
    if (!links.isEmpty()) {
      features.add("HAS_LINKS");
    }
    return features;
  }

  @Override
  public int obstacles() {
    return 1;
  }

  @Override
  public int knots(double spare) {
    return 0;
  }

  @Override
  public Bytes bytes() {
    long size = (long) tapes.states() + data.plant.inputs().size();
    long maps = callees.maps().size();
    long poses = tapes.h().poses().outputCount();
    var own =
        new Bytes(
            (parameters.isEmpty() ? 0 : CODE_BYTES_FOR_PARAMETERS)
                + (maps > 0 ? CODE_BYTES_FOR_MAPS : 0),
            Double.BYTES * (2L * parameters.size() + 6 * size + 10 + 12 * maps),
            Double.BYTES * (2 * poses + 4L * gaps.size() + 2 * size));
    // No two gaps are measured at once.
    var measuring =
        new Bytes(
            gaps.stream().mapToLong(gap -> gap.bytes().flash()).sum(),
            0,
            gaps.stream().mapToLong(gap -> gap.bytes().stack()).max().orElse(0));
    return own.plus(measuring)
        .plus(clouds.bytes())
        .plus(links.bytes())
        .plus(robot.map(known -> known.bytes(poses)).orElse(new Bytes(0, 0, 0)));
  }

  @Override
  public String declarations(CNames names) {
    List<String> maps = callees.maps().stream().map(Measured::name).toList();
    return names.positions("STATE", states)
        + names.rename("#define GUARD_STATES %s\n\n".formatted(states.size()))
        + names.positions("PARAMETER", parameters)
        + names.rename("#define GUARD_PARAMETERS %s\n\n".formatted(parameters.size()))
        + names.positions("MAP", maps)
        + names.rename("#define GUARD_MAPS %s\n\n".formatted(maps.size()))
        + clouds.declarations(names)
        + robot.map(known -> known.declarations(names)).orElse("")
        + names.rename("#undef GUARD_MAX_OBSTACLES\n#define GUARD_MAX_OBSTACLES 1\n");
  }

  @Override
  public void write(Appendable out) throws IOException {
    define(out, "bool kHasTable", false);
    define(out, "bool kIsSensed", !tapes.clouds().isEmpty());
    define(out, "bool kUsesTime", tapes.usesTime());
    out.append(
        "enum { kPoseCount = %s, kGapCount = %s };\n"
            .formatted(tapes.h().poses().outputCount(), gaps.size()));
    define(out, "double kUsualParameters[]", Literals.list(tapes.usualValues()));
    if (!parameters.isEmpty()) {
      int count = tapes.parameters().size();
      Literals.array(out, "bool kIsInDynamics[]", count, k -> "" + design.isInDynamics((int) k));
      define(out, "bool kRetrims", !design.hasOwnFallback() && fallback.trim().isPresent());
      double[] rates = fallback.trim().map(trim -> trim.rates()).orElse(new double[0]);
      define(out, "double kTrimRates[NX]", Literals.list(rates));
    }
    if (features().contains("HAS_MAPS")) {
      define(out, "bool kHasMapInDynamics", design.hasMapInDynamics());
    }
    clouds.write(out, gaps.size());
    if (robot.isPresent()) {
      robot.get().write(out);
    }
    if (!links.isEmpty()) {
      define(out, "bool kGrowsWithGaps", growsWithGaps);
      links.write(out);
    }
    data.write(out, i -> "");
    callees.writeUsualMaps(out, clouds.axes());
  }
}
