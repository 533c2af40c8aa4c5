package foreguard.exchange;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import foreguard.runtime.InvalidInputException;
import foreguard.testing.Mutations;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointsTest {
  private static final List<String> STATES = List.of("x", "y");
  private static final double[][] CLEAN = {{-1.5, 2}, {0.001, 40}};

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n-1.5,2\n0.001,40\n",
        "x,y\r\n-1.5,2\r0.001,40",
        "\ufeffx,y\n-1.5,2\n1e-3,4E1\n",
        "x;y\n-1,5;2\n0,001;40\n",
        "x;y\n-1.5;2\n0.001;40\n",
        "x\ty\n-1,5\t2\n1,0E-3\t40\n",
        "\"x\",\"y\"\n\"-1,5\",\"2\"\n\"0,001\",\"40\"\n",
        " X ,Y\u00a0\n -1.5 , +2 \n\n  \n,\n.001,40.\n\n",
        "Start states, x and y\n\nExported;today\nx,y\n-1.5,2\n0.001,40\n",
        "sep=;\nx;y;\n-1,5;2;\n0,001;40;\n;;\n",
        "# x,y\n-1.500000000000000000e+00,2.0e+00\n1.0e-03,4.0e+01\n",
        "# x,y\n-1.5 2\n0.001 40\n",
        "# x y\n  -1.5   2\n 0.001  40\n",
        ",note,y,x\n0,\"a, b\nc\",2,-1.5\n1,,40,0.001\n",
        "label,x,y\n# 1,-1.5,2\n# 2,0.001,40\n",
        "x,y\n−1.5,２\n0.001,40\n",
        "X,x,y\n9,-1.5,2\n9,0.001,40\n"
      })
  void readsAsTheCleanFile(String text) throws IOException {
    assertThat(read(text).toArray(double[][]::new)).isDeepEqualTo(CLEAN);
    assertThat(warnings).isEmpty();
  }

  @Test
  void readsEachEncoding() throws IOException {
    String text = "x\ty\tRemarque\n-1.5\t2\tcôté\n0.001\t40\t\n";
    for (byte[] bytes :
        List.of(
            text.getBytes(UTF_16),
            ("\ufeff" + text).getBytes(UTF_16LE),
            text.getBytes(ISO_8859_1))) {
      assertThat(read(bytes).toArray(double[][]::new)).isDeepEqualTo(CLEAN);
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "the file is empty"),
        arguments("x\0,\0y\0", "Save it as CSV in UTF-8"),
        arguments("1,2\n3,4\n", "no row names the states"),
        arguments("title\nx,z\n1,2\n", "row 2: the header has no column for y"),
        arguments("x,y (deg)\n1,2\n", "no column for y"),
        arguments("x,y,x\n1,2,3\n", "columns 1 and 3 both name the state x"),
        arguments("1,2\nx,y\n3,4\n", "row 1: a row of numbers stands above the header"),
        arguments("t\n\nx,y\n1,2\n\n3,abc\n", "row 6, column 2 (y): 'abc' is not a number"),
        arguments("x,y\n1,\n", "row 2, column 2 (y): the cell is empty"),
        arguments("x,y\n1\n", "row 2, column 2 (y): the cell is empty"),
        arguments("x,y\n#N/A,2\n", "row 2, column 1 (x): '#N/A'"),
        arguments("x,y\n1d,0x10\n", "'1d' is not a number"),
        arguments("x,y\n10²,1\n", "'10²' is not a number"),
        arguments("x,y\nm,m\n1,2\n", "row 2, column 1 (x)"),
        arguments("x,y\n1,5,2,5\n", "row 2, column 3: '2' stands beyond the header"),
        arguments("x,y\n\"1,234\",2\n", "decimal comma or a thousands separator"),
        arguments("x;y\n1.234;2,5\n", "Use one decimal mark"),
        arguments("x;y\n1.234,5;2\n", "has a thousands separator"),
        arguments("x,y\n1,2\n\"3,4\n5,6\n", "row 3: a quote is not closed"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void namesThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("points.csv")
        .hasMessageContaining(message);
  }

  @Test
  void tellsOfACommentThatItSkips() throws IOException {
    assertThat(read("x,y\n# 1,2\n3,4\n")).containsExactly(new double[] {3, 4});
    assertThat(warnings).singleElement().asString().contains("row 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,x,y\na,1,2\nb,3,4\nTotal,4,6\n",
        "x,y,note\n1,2,\n3,4,\n2,3,AVERAGE:\n",
        "id;x;y\na;1;2\nb;3;4\nNorth subtotal;4;6\nc;1;1\nGrand Total;5;7\n",
        "id,x,y\na,1,2\nb,3,4\nYhteensä,4,6\n"
      })
  void tellsOfARowThatSumsUpTheOthers(String text) throws IOException {
    read(text);
    assertThat(warnings).singleElement().asString().contains("row 4", "summary of other rows");
  }

  @Test
  void aPointMayBeTheSumOfTheOthers() throws IOException {
    read("x,y\n1,1\n2,2\n3,3\n");
    read("id,x,y\nsummit,1,1\np2,2,2\np3,3,3\n");
    assertThat(warnings).isEmpty();
  }

  @Test
  void takesNanOnlyWhereAsked() throws IOException {
    assertThat(read("x,y\nNaN,-inf\n").get(0)).containsExactly(Double.NaN, -1 / 0.0);
    assertThatThrownBy(() -> Points.readFinite(folder.resolve("points.csv"), STATES, warnings::add))
        .hasMessageContaining("row 2, column 1 (x): 'NaN' is not finite");
  }

  @Test
  void keepsStatesApartThatDifferOnlyInCase() throws IOException {
    Path file = Files.writeString(folder.resolve("case.csv"), "V,v\n1,2\n");
    assertThat(Points.read(file, List.of("v", "V"), warnings::add))
        .containsExactly(new double[] {2, 1});
  }

  @Test
  void refusesAFileBeyondTheLimitUnread() throws IOException {
    Path file = folder.resolve("huge.csv");
    try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(1L << 32);
    }
    assertThatThrownBy(() -> Points.read(file, STATES, warnings::add))
        .hasMessageContaining("limit of 256 MiB");
  }

  @Test
  void damagedFilesGivePointsOrAClearError() throws IOException {
    String valid = "title\nx;y;note\n-1,5;2;\"a;b\"\n\n3;4e1;c\n";
    Path file = folder.resolve("points.csv");
    int refused = 0;
    for (int seed = 0; seed < 1500; seed++) {
      try {
        assertThat(Points.read(Mutations.write(file, valid, seed), STATES, warnings::add))
            .allMatch(point -> point.length == 2);
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageContaining("points.csv");
        refused++;
      }
    }
    assertThat(refused).isBetween(150, 1450);
  }

  private List<double[]> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private List<double[]> read(byte[] bytes) throws IOException {
    return Points.read(Files.write(folder.resolve("points.csv"), bytes), STATES, warnings::add);
  }
}
