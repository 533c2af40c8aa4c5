package foreguard.exchange;

import foreguard.Model;
import foreguard.Problem;
import foreguard.Witness;
import foreguard.internal.c.CExport;
import foreguard.internal.c.CSizes;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.output.Caveats;
import foreguard.internal.output.Columns;
import foreguard.internal.output.CsvWriter;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Writes results for other programs. A failure leaves an older file of the same name as it was. In
 * CSV, a column such as {@code value} becomes {@code value_} if a state or input has its name.
 */
public final class Exports {
  private Exports() {}

  /**
   * Writes a table in the format that the name ends in: {@code .c}, {@code .mat} or {@code .csv}.
   *
   * @param floats as for {@link #toC(BarrierTable, Path, boolean)}, and only for C
   * @param warnings is told what the file's user must know of the table
   * @return for C, the memory that it needs
   */
  public static Optional<Footprint> write(
      BarrierTable table, Path file, boolean floats, Consumer<String> warnings) throws IOException {
    OutputFile.requireWritable(file);
    String format = OutputFile.extension(file);
    if (format.equals("c")) {
      Caveats.imported(table).ifPresent(warnings);
      return Optional.of(toC(table, file, floats));
    }
    if (floats) {
      throw new InvalidInputException(
          file + ": floats are only for C. End the name in .c, or do not ask for them.");
    }
    switch (format) {
      case "mat" -> toMat(table, file);
      case "csv" -> toCsv(table, file);
      default ->
          throw new InvalidInputException(
              file + ": the name gives no format. End it in .c, .mat or .csv.");
    }
    Caveats.reduced(table).ifPresent(warnings);
    return Optional.empty();
  }

  /**
   * Writes a MATLAB file (version 5) with the arrays of the {@code .npz} format. {@code values(i,
   * j, ...)} belongs to {@code axis_0(i)}, {@code axis_1(j)} and so on, as with {@code ndgrid}.
   *
   * @throws InvalidInputException beyond 250 million nodes, the format's limit
   */
  public static void toMat(BarrierTable table, Path file) throws IOException {
    MatExport.write(table, file);
  }

  /**
   * Writes a table, its system and the whole safety filter as one C99 file, and a header beside it.
   * The names in them start with the file's name.
   *
   * @throws InvalidInputException if C cannot use that name, a header of the user's own has it, or
   *     the table lacks its system or has over 50 million nodes
   */
  public static Footprint toC(BarrierTable table, Path file) throws IOException {
    return toC(table, file, false);
  }

  /**
   * The same, with the values as floats, each rounded down, if asked. The arithmetic stays double.
   */
  public static Footprint toC(BarrierTable table, Path file, boolean floats) throws IOException {
    return footprint(CExport.write(table, file, floats));
  }

  /**
   * Writes a problem's filter, which needs no table and no solver, as one C99 file and a header
   * beside it. It is the {@link foreguard.OnlineFilter} with {@code solver(false)}.
   *
   * @throws InvalidInputException if C cannot use that name, a header of the user's own has it, or
   *     the problem has no fallback
   */
  public static Footprint toC(Problem problem, Path file) throws IOException {
    return footprint(CExport.write(problem.definition(), file, Optional.empty()));
  }

  /**
   * The same, with the fallback timed and the longest delay counted for the period that the filter
   * will have. The C still takes any other.
   */
  public static Footprint toC(Problem problem, Path file, double period) throws IOException {
    if (!(period > 0 && Double.isFinite(period))) {
      throw new InvalidInputException("the period is " + period + "; give a finite time above 0");
    }
    return footprint(CExport.write(problem.definition(), file, Optional.of(period)));
  }

  private static Footprint footprint(CSizes sizes) {
    return new Footprint(sizes.flash(), sizes.ram(), sizes.stack());
  }

  /** Writes a row for each node: its states, {@code value} and {@code status}. */
  public static void toCsv(BarrierTable table, Path file) throws IOException {
    Grid grid = table.grid();
    OutputFile.writeText(
        file,
        out -> {
          var csv = new CsvWriter(out);
          var columns = new Columns(grid.names());
          csv.texts(grid.names()).text(columns.add("value")).text(columns.add("status")).endRow();
          for (long node = 0; node < grid.size(); node++) {
            csv.numbers(grid.state(node)).numbers(table.nodeValue(node));
            csv.text(table.nodeStatus(node).label()).endRow();
          }
        });
  }

  /**
   * Writes witnesses as CSV, a row for each time node: {@code point} (the position in the list),
   * {@code t}, the states and the inputs. A witness's last row has no inputs, and a point without a
   * witness has no rows.
   */
  public static void trajectories(Model model, List<Witness> witnesses, Path file)
      throws IOException {
    List<String> inputs = model.inputNames();
    List<String> names = Stream.concat(model.stateNames().stream(), inputs.stream()).toList();
    OutputFile.writeText(
        file,
        out -> {
          var csv = new CsvWriter(out);
          var columns = new Columns(names);
          csv.text(columns.add("point")).text(columns.add("t")).texts(names).endRow();
          for (int point = 0; point < witnesses.size(); point++) {
            writeWitness(csv, point, witnesses.get(point), inputs.size());
          }
        });
  }

  private static void writeWitness(CsvWriter csv, int point, Witness witness, int inputCount)
      throws IOException {
    double[] times = witness.times();
    double[][] states = witness.states();
    double[][] inputs = witness.inputs();
    for (int k = 0; k < times.length; k++) {
      csv.text(Integer.toString(point)).numbers(times[k]).numbers(states[k]);
      if (k < inputs.length) {
        csv.numbers(inputs[k]);
      } else {
        csv.texts(Collections.nCopies(inputCount, ""));
      }
      csv.endRow();
    }
  }
}
