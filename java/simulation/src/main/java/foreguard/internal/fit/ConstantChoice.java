package foreguard.internal.fit;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Nodes;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problemfile.ProblemReader;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Chooses the constants to fit, and says why each other constant of f is held. */
final class ConstantChoice {
  private static final Pattern GRAVITY = Pattern.compile("(?i)g|g_?0|grav.*");
  private static final Pattern NAME =
      Pattern.compile("(?<![\\p{L}\\p{N}_.])[\\p{L}_][\\p{L}\\p{N}_]*");

  /** The reason for each constant of f that keeps its value. */
  final Map<String, String> held = new LinkedHashMap<>();

  /**
   * Groups that no log could tell apart. The last of each is held, since the others make up for it.
   */
  final List<List<String>> redundant;

  final FreeModel model;
  private final ProblemDefinition problem;
  private final String text;

  /** With none {@code picked}, it takes all that make sense. */
  ConstantChoice(ProblemDefinition problem, Collection<String> picked, Collection<String> fixed) {
    this.problem = problem;
    text = ProblemWriter.text(problem);
    Set<String> all = problem.constants().keySet();
    Stream.concat(picked.stream(), fixed.stream())
        .filter(name -> !all.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  all.isEmpty()
                      ? "the problem has no constants; name " + name + " under constants"
                      : Names.unknown("constant", name, all));
            });
    Set<String> declared = problem.model().uncertainty().stated().keySet();
    Map<String, YamlNode> written =
        new Fields(read(List.of()).root(), ProblemKeys.TOP).section("constants");
    List<String> free = new ArrayList<>();
    for (String name : all) {
      String obstacle = obstacle(name);
      if (picked.contains(name) && (!obstacle.isEmpty() || fixed.contains(name))) {
        throw new InvalidInputException(
            "the constant %s cannot be fitted: %s"
                .formatted(
                    name, obstacle.isEmpty() ? "it is also to be held; choose one" : obstacle));
      }
      boolean wanted = picked.contains(name) || declared.contains(name);
      String formula = Objects.requireNonNull(written.get(name)).text();
      if (!obstacle.isEmpty()) {
        held.put(name, obstacle);
      } else if (fixed.contains(name) || (!picked.isEmpty() && !picked.contains(name))) {
        held.put(name, "as asked");
      } else if (!wanted && isGravity(name)) {
        held.put(name, "it is gravity");
      } else if (!wanted
          && NAME.matcher(formula).results().map(MatchResult::group).anyMatch(all::contains)) {
        held.put(name, "it follows from " + formula);
      } else {
        free.add(name);
      }
    }
    held.values().removeIf(reason -> reason.startsWith("the dynamics do not"));
    Limit.UNCERTAIN_CONSTANTS.check(free.size());
    free.sort(Comparator.comparing(name -> !declared.contains(name)));
    redundant = Redundancy.groups(freed(free));
    for (List<String> group : redundant) {
      String last = group.get(group.size() - 1);
      free.remove(last);
      held.put(
          last,
          "no log could tell it from " + String.join(" and ", group.subList(0, group.size() - 1)));
    }
    model = freed(free);
  }

  private boolean isGravity(String name) {
    double size = Math.abs(problem.constants().getOrDefault(name, 0.0));
    return GRAVITY.matcher(name).matches() && size >= 9.7 && size <= 10;
  }

  /** Returns why a constant may not have bounds; empty if it may. */
  private String obstacle(String name) {
    String shared =
        "a constraint, a limit or a range uses it; give the dynamics a constant of their own";
    ProblemDraft draft;
    try {
      draft = ProblemReader.read(read(List.of(name)).root(), Path.of("problem"));
    } catch (InvalidInputException e) {
      return shared;
    }
    if (!Nodes.variables(draft.model.writtenRates()).contains(name)) {
      return "the dynamics do not depend on it";
    }
    var others = new ArrayList<>(Inequality.slacks(draft.terminalSet));
    others.add(draft.constraint());
    Stream.concat(draft.symmetries.stream(), draft.reduction.stream())
        .forEach(map -> others.addAll(map.images().values()));
    return Nodes.variables(others).contains(name) ? shared : "";
  }

  private FreeModel freed(List<String> names) {
    return new FreeModel(
        problem, ProblemReader.read(read(names).root(), Path.of("problem")).model, names);
  }

  /** Returns the problem's document, with only these constants uncertain. */
  private ProblemFile read(List<String> names) {
    Map<String, Object> bounds = new LinkedHashMap<>();
    names.forEach(name -> bounds.put(name, Map.of("min", name, "max", name)));
    String key = YamlWriter.flow(YamlNode.of(Map.of("constants", bounds)));
    return new ProblemFile("problem text", text, Map.of("uncertainty", key));
  }
}
