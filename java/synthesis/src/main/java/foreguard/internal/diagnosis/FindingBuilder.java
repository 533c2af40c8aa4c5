package foreguard.internal.diagnosis;

import foreguard.internal.domain.ReportText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A finding in the making. It passes until told otherwise, and keeps its first worst fault. */
public final class FindingBuilder {
  public final String name;
  public final Map<String, Double> figures = new LinkedHashMap<>();
  private final List<String> stateNames;
  private final List<String> sentences = new ArrayList<>();
  private Map<String, Double> state = Map.of();
  private String advice = "";
  private boolean failed;

  public FindingBuilder(String name, List<String> stateNames) {
    this.name = name;
    this.stateNames = stateNames;
  }

  public FindingBuilder say(String format, Object... arguments) {
    sentences.add(ReportText.sentence(format, arguments));
    return this;
  }

  public FindingBuilder figure(String key, double value) {
    if (Double.isFinite(value)) {
      figures.put(key, value + 0.0);
    }
    return this;
  }

  public FindingBuilder at(double @Nullable [] worst) {
    state = worst == null ? Map.of() : ReportText.named(stateNames, worst);
    return this;
  }

  public FindingBuilder failIf(boolean fault, String format, Object... arguments) {
    if (fault && !failed) {
      failed = true;
      advice = ReportText.sentence(format, arguments);
    }
    return this;
  }

  public FindingBuilder warnIf(boolean fault, String format, Object... arguments) {
    return fault ? warn(format, arguments) : this;
  }

  public FindingBuilder warn(String format, Object... arguments) {
    advice = advice.isEmpty() ? ReportText.sentence(format, arguments) : advice;
    return this;
  }

  public FindingBuilder unmeasured(String cause, String remedy) {
    return say("Not measured, as %s.", cause).warn(remedy);
  }

  public String summary() {
    return String.join(" ", sentences);
  }

  public Map<String, Double> state() {
    return state;
  }

  /** Returns what to change, which is empty on a pass. */
  public String advice() {
    return advice;
  }

  public boolean hasFailed() {
    return failed;
  }
}
