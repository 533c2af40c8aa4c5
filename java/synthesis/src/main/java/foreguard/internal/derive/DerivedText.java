package foreguard.internal.derive;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.YamlNode;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.VariableMap;
import foreguard.runtime.Axis;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Writes what was derived into the user's own file, so that its names and formulas stay. */
final class DerivedText {
  private ProblemFile file;

  private DerivedText(ProblemFile file) {
    this.file = file;
  }

  /** Returns the file of a draft, with the keys in which a fuller draft differs. */
  static ProblemFile amend(ProblemFile file, ProblemDraft given, ProblemDraft full) {
    var text = new DerivedText(file);
    if (!full.terminalSet.equals(given.terminalSet) || !full.fallback.equals(given.fallback)) {
      text.writeFormulas(given, full);
    }
    for (String key : List.of("horizon", "steps", "substeps", "tolerance")) {
      if (full.states(key) && !given.states(key)) {
        text.put(
            switch (key) {
              case "horizon" -> full.horizon;
              case "steps" -> full.steps;
              case "substeps" -> full.substeps();
              default -> full.tolerance;
            },
            key);
      }
    }
    if (!given.hasRate()) {
      text.put(full.gamma.orElseThrow(), "gamma");
    }
    if (given.delta.isEmpty()) {
      full.delta.ifPresent(delta -> text.put(delta, "delta"));
    }
    for (String name : full.model.stateNames()) {
      Axis axis = full.model.axes().get(name);
      if (axis != null && !given.model.axes().containsKey(name)) {
        text.put(axis.points(), "states", name, "points");
      }
    }
    return text.file;
  }

  static ProblemFile confine(ProblemFile file, List<String> states) {
    var text = new DerivedText(file);
    states.forEach(name -> text.put(true, "states", name, "confined"));
    return text.file;
  }

  private void writeFormulas(ProblemDraft given, ProblemDraft full) {
    List<Node> roots = new ArrayList<>();
    full.terminalSet.forEach(
        relation -> roots.addAll(List.of(relation.greater(), relation.lesser())));
    Map<Node, Node> law =
        full.fallback
            .filter(own -> given.fallback.isEmpty())
            .map(VariableMap::images)
            .orElse(Map.of());
    roots.addAll(law.values());
    Set<String> taken = new HashSet<>();
    for (YamlNode section : file.document().children().values()) {
      section.children().keySet().forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
    }
    Printer.Printed printed = Printer.print(roots, taken);
    printed.definitions().forEach((name, formula) -> put(formula, "let", name));
    var texts = printed.roots().iterator();
    List<String> relations = new ArrayList<>();
    for (Inequality relation : full.terminalSet) {
      String greater = texts.next();
      String lesser = texts.next();
      relations.add(
          relation.greater().isConstant() ? lesser + " <= " + greater : greater + " >= " + lesser);
    }
    put(relations, "terminal", "set");
    file = file.withoutEquilibrium();
    put(full.reachesAtEnd ? "end" : "any", "terminal", "reach");
    law.keySet().forEach(input -> put(texts.next(), "fallback", input.name()));
  }

  private void put(Object value, String... key) {
    file = file.with(List.of(key), value);
  }
}
