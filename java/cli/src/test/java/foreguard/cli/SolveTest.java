package foreguard.cli;

import static foreguard.cli.Invocation.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Nodes;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolveTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "single-integrator",
        "forward-integrator",
        "double-integrator",
        "bicycle-20",
        "bicycle-45",
        "unicycle",
        "unicycle-alpha",
        "thrust-disc",
        "gate"
      })
  void eachTrajectoryResimulatesToItsValue(String name) throws IOException {
    Path file = Fixtures.example(name + ".yaml");
    List<String> reference = Files.readAllLines(Fixtures.example("reference/" + name + ".csv"));
    Path points = Files.write(folder.resolve("points.csv"), reference.subList(0, 7));
    Path trajectory = folder.resolve("witnesses.csv");
    List<CSVRecord> results =
        Invocation.of("solve", file, "--points", points, "--trajectory", trajectory).rows();
    List<CSVRecord> nodes = Invocation.parseCsv(Files.readString(trajectory));
    Problem problem = Problem.load(file);
    int length = problem.steps() + 1;
    assertThat(results).hasSize(6);
    assertThat(nodes).hasSize(6 * length);
    for (int point = 0; point < results.size(); point++) {
      List<CSVRecord> witness = nodes.subList(point * length, (point + 1) * length);
      assertThat(witness).extracting(row -> row.get("point")).containsOnly("" + point);
      assertThat(resimulate(problem, results.get(point), witness))
          .isCloseTo(number(results.get(point), "value"), within(1e-6));
    }
  }

  @Test
  void solveAndQueryPrintTheGradient() throws IOException {
    Path file = Fixtures.example("single-integrator.yaml");
    Path table = folder.resolve("disc.npz");
    Invocation.of("synthesize", file, "-o", table).succeeded();
    for (Invocation run :
        List.of(
            Invocation.of("solve", file, "--at=x=6.1,y=-8.1", "--gradient"),
            Invocation.of("query", table, "--at=x=6.1,y=-8.1", "--gradient"))) {
      assertThat(number(run.rows().get(0), "d_x")).isCloseTo(0.6, within(0.03));
      assertThat(number(run.rows().get(0), "d_y")).isCloseTo(-0.8, within(0.03));
    }
    assertThat(Invocation.of("query", table, "--at=x=99,y=0", "--gradient", "--json").out())
        .contains("\"gradient\"", "outside");
  }

  @Test
  void dynamicsTooFastForTheStepStillGiveTheTrueValue() {
    // The lag is four times as fast as a substep. The way out along x keeps h = hypot(10, 1) - 9.
    Invocation run =
        Invocation.of(
            "solve",
            Fixtures.example("single-integrator.yaml"),
            "--set=dynamics.y=40*(vy - y)",
            "--set=terminal.set=[abs(x) >= 10]",
            "--at=x=10,y=1");
    assertThat(run.succeeded().out()).contains("10.0,1.0,1.04");
    assertThat(run.err()).doesNotContain("substeps");
  }

  @Test
  void aPointWithoutAWitnessHasAStatusAndNoTrajectory() throws IOException {
    Path trajectory = folder.resolve("witnesses.csv");
    Invocation run =
        Invocation.of(
            "solve", Fixtures.example("gate.yaml"), "--at", "x=9,y=0", "--trajectory", trajectory);
    assertThat(run.succeeded().out()).endsWith("9.0,0.0,-inf,unreachable\n");
    assertThat(run.err()).contains("no rows");
    assertThat(trajectory).hasContent("point,t,x,y,vx,vy");
  }

  @Test
  void refusesBeforeSolving() throws IOException {
    Path problem = Fixtures.example("gate.yaml");
    Path points = Files.writeString(folder.resolve("points.csv"), "x,y\n-5,0\n");
    Invocation.of("solve", problem, "--at", "x=nan,y=0").wasRefused("not finite");
    Invocation.of("solve", problem, "--points", points, "--trajectory", points)
        .wasRefused("would overwrite the input");
  }

  /** Returns the least score, having checked the printed states, U and F on the way. */
  private static double resimulate(Problem problem, CSVRecord start, List<CSVRecord> witness) {
    Model model = problem.model();
    List<String> states = model.grid().names();
    Map<String, Double> at = new HashMap<>();
    states.forEach(name -> at.put(name, number(start, name)));
    double step = problem.horizon() / problem.steps();
    double value = Double.POSITIVE_INFINITY;
    boolean reached = false;
    for (int k = 0; k <= problem.steps(); k++) {
      CSVRecord row = witness.get(k);
      assertThat(number(row, "t")).isCloseTo(k * step, within(1e-9));
      states.forEach(name -> assertThat(number(row, name)).isCloseTo(at.get(name), within(1e-6)));
      value =
          Math.min(
              value, score(problem, Nodes.evaluate(problem.constraint().node(), at), k * step));
      reached &= !problem.definition().reachesAtEnd();
      reached |= holds(problem.definition().terminalSet(), at, 1e-4);
      if (k < problem.steps()) {
        readInputs(model, row, at);
        for (int i = 0; i < problem.definition().substeps(); i++) {
          rungeKutta(model, at, step / problem.definition().substeps());
        }
      } else {
        model.inputNames().forEach(name -> assertThat(row.get(name)).isEmpty());
      }
    }
    assertThat(reached).as("meets F").isTrue();
    return value;
  }

  private static double score(Problem problem, double h, double time) {
    return problem
        .definition()
        .alpha()
        .map(
            alpha ->
                Math.min(h, h + Nodes.evaluate(alpha.apply(Expr.of(h).node()), Map.of()) * time))
        .orElse(h - problem.gamma() * time);
  }

  private static void readInputs(Model model, CSVRecord row, Map<String, Double> at) {
    for (int i = 0; i < model.inputs().size(); i++) {
      String name = model.inputNames().get(i);
      at.put(name, number(row, name));
      assertThat(at.get(name))
          .isBetween(model.definition().inputMin(i), model.definition().inputMax(i));
    }
    assertThat(holds(model.definition().inputConstraints(), at, 1e-6)).as("stays in U").isTrue();
  }

  private static boolean holds(
      List<Inequality> relations, Map<String, Double> at, double tolerance) {
    return relations.stream().allMatch(row -> Nodes.evaluate(row.slack(), at) >= -tolerance);
  }

  private static void rungeKutta(Model model, Map<String, Double> at, double step) {
    double[] advances = {0.5, 0.5, 1, 0};
    double[] weights = {1, 2, 2, 1};
    Map<String, Double> start = Map.copyOf(at);
    Map<String, Double> stage = start;
    for (int k = 0; k < 4; k++) {
      Map<String, Double> next = new HashMap<>(start);
      for (int i = 0; i < model.states().size(); i++) {
        String name = model.grid().names().get(i);
        double change = step * Nodes.evaluate(model.rates().get(i).node(), stage);
        next.merge(name, advances[k] * change, Double::sum);
        at.merge(name, weights[k] * change / 6, Double::sum);
      }
      stage = next;
    }
  }
}
