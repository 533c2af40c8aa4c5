package foreguard.check;

import foreguard.internal.check.Figures;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A finding in the making. It passes until told otherwise, and keeps its first worst fault. */
final class Draft {
  private final String name;
  private final List<String> stateNames;
  private final List<String> sentences = new ArrayList<>();
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private Verdict verdict = Verdict.PASS;
  private Map<String, Double> state = Map.of();
  private String advice = "";

  Draft(String name, List<String> stateNames) {
    this.name = name;
    this.stateNames = stateNames;
  }

  Draft say(String format, Object... arguments) {
    sentences.add(Figures.sentence(format, arguments));
    return this;
  }

  Draft figure(String key, double value) {
    if (Double.isFinite(value)) {
      figures.put(key, value + 0.0);
    }
    return this;
  }

  Draft at(double @Nullable [] worst) {
    state = worst == null ? Map.of() : Figures.named(stateNames, worst);
    return this;
  }

  Draft failIf(boolean fault, String format, Object... arguments) {
    return judge(fault ? Verdict.FAIL : Verdict.PASS, format, arguments);
  }

  Draft warnIf(boolean fault, String format, Object... arguments) {
    return judge(fault ? Verdict.WARN : Verdict.PASS, format, arguments);
  }

  Finding done() {
    return new Finding(name, verdict, String.join(" ", sentences), figures, state, advice);
  }

  private Draft judge(Verdict outcome, String format, Object... arguments) {
    if (outcome.compareTo(verdict) > 0) {
      verdict = outcome;
      advice = Figures.sentence(format, arguments);
    }
    return this;
  }
}
