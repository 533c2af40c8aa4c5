package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.BarrierTable;
import foreguard.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryTest {
  private final BarrierTable table = Fixtures.vehicleTable();
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void saveTable() throws IOException {
    file = folder.resolve("table.npz");
    table.save(file);
  }

  @Test
  void printsEveryDigitWhateverTheLocale() throws IOException {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      var row = Invocation.of("query", file, "--at", "ψ=atan2(1, 3), X=0.1,y=−1/3").rows().get(0);
      assertThat(Invocation.number(row, "y")).isEqualTo(-1.0 / 3);
      assertThat(Invocation.number(row, "value"))
          .isEqualTo(table.value(0.1, -1.0 / 3, Invocation.number(row, "ψ")));
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void givesARowForEachPointWithAnExplicitStatus() throws IOException {
    Path points = Files.writeString(folder.resolve("p.csv"), "y,ψ,x\n0,0,7\n3,0,5\n0,nan,0\n");
    assertThat(Invocation.of("query", file, "--points", points).succeeded().out())
        .isEqualTo(
            """
            x,y,ψ,value,status
            7.0,0.0,0.0,-inf,outside
            5.0,3.0,0.0,-inf,uncertified
            0.0,0.0,nan,-inf,invalid
            """);
  }

  @Test
  void onlyAnImportedTableBringsAWarning() throws IOException {
    assertThat(Invocation.of("query", file, "--at", "x=1,y=0,ψ=0").succeeded().err()).isEmpty();
    Fixtures.importedDiscTable().save(file);
    assertThat(Invocation.of("query", file, "--at", "x=3,y=0").succeeded().err())
        .contains("imported", "no witness");
  }

  @Test
  void jsonHasNullWhereThereIsNoValue() {
    assertThat(Invocation.of("query", file, "--at", "x=7,y=0,ψ=0", "--json").json().get("points"))
        .hasToString("[{state={x=7.0, y=0.0, ψ=0.0}, value=null, status=outside}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x=0,y=0|ψ has no value",
        "x=0,y=0,z=0|unknown state 'z'",
        "x=0,x=1,y=0|x is given twice",
        "x=1,5,y=0,ψ=0|with a decimal point",
        "x=,y=0,ψ=0|--at",
        "x=two,y=0,ψ=0|two"
      })
  void refusesABadPoint(String point, String message) {
    Invocation.of("query", file, "--at", point).wasRefused(message);
  }

  @Test
  void refusesMissingAndWrongFiles() throws IOException {
    Invocation.of("query", file).wasRefused("--at", "--points");
    Invocation.of("query", file, "--at", "x=0", "--points", file).wasRefused("not both");
    Invocation.of("query", file, "--points", folder.resolve("no.csv")).wasRefused("no such file");
    Invocation.of("query", folder, "--at", "x=0").wasRefused("is a folder");
    Path text = Files.writeString(folder.resolve("problem.yaml"), Fixtures.DISC);
    Invocation.of("query", text, "--at", "x=0").wasRefused("problem.yaml");
  }
}
