package foreguard.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OutputTest {
  @Property(seed = "1")
  void everyFiniteNumberReadsBackExactly(@ForAll long bits) {
    double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
    double finite = Double.isFinite(value) ? value : -0.0;
    assertThat(Double.valueOf(Numbers.exact(finite))).isEqualTo(Double.valueOf(finite));
  }

  @Test
  void aNameThatStartsLikeAFormulaStaysText() throws IOException {
    var out = new StringWriter();
    new CsvWriter(out).texts(List.of("=1+1", "@a", "-b", "+c", "d,\"e\"")).numbers(-1).endRow();
    assertThat(out).hasToString("'=1+1,'@a,'-b,'+c,\"d,\"\"e\"\"\",-1.0\n");
  }

  @Test
  void jsonHoldsNoBareNanOrInfinity() throws IOException {
    assertThat(new Json().put("ψ\"", List.of(Double.NaN, -1 / 0.0, 0.1, 7L, true, "a")).text())
        .isEqualTo("{\"\\u03C8\\\"\":[null,null,0.1,7,true,\"a\"]}");
  }
}
