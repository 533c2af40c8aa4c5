package foreguard.simulation;

import foreguard.Model;
import foreguard.internal.loop.Step;
import foreguard.internal.output.Columns;
import foreguard.internal.output.CsvWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;

/** Writes a run as CSV, a step at a time. */
final class RunCsv {
  private final CsvWriter csv;

  /** Writes the header. */
  RunCsv(Writer out, Scenario scenario) throws IOException {
    Model model = scenario.problem().model();
    List<String> states = model.stateNames();
    List<String> inputs = model.inputNames();
    var columns = new Columns(Stream.concat(states.stream(), inputs.stream()).toList());
    csv = new CsvWriter(out).text(columns.add("t")).texts(states);
    inputs.forEach(name -> csv.text(columns.add("baseline_" + name)));
    csv.texts(inputs);
    for (int i = 0; i < scenario.loop().obstacles().size(); i++) {
      csv.text(columns.add("barrier_" + i));
    }
    csv.text(columns.add("clearance")).text(columns.add("status")).endRow();
  }

  void write(Step step) throws IOException {
    csv.numbers(step.time()).numbers(step.state());
    csv.numbers(step.baseline()).numbers(step.input()).numbers(step.barriers());
    csv.numbers(step.clearance()).text(step.status().label()).endRow();
  }
}
