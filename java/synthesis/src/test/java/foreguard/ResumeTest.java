package foreguard;

import static foreguard.GridProblems.bits;
import static foreguard.GridProblems.car;
import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.storage.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
  private static final Problem LARGE = disc("states.x.points=201", "states.y.points=201");

  @TempDir Path folder;
  private Path output;
  private Path checkpoint;

  @BeforeEach
  void nameFiles() {
    output = folder.resolve("table.npz");
    checkpoint = folder.resolve("table.npz.checkpoint");
  }

  /** Cancels a run once some nodes are done, and returns how many were done in the end. */
  private long cancelAfter(long nodes, Synthesis synthesis) {
    var done = new AtomicLong();
    Synthesis cancelled =
        synthesis
            .threads(1)
            .progress(p -> done.set(p.done()))
            .cancelWhen(() -> done.get() >= nodes);
    assertThatThrownBy(() -> cancelled.runAndSave(output))
        .isInstanceOf(CancellationException.class);
    return done.get();
  }

  private static void assertClosedForm(BarrierTable table) {
    for (long node = 0; node < table.grid().size(); node++) {
      double[] p = table.grid().state(node);
      double exact = Math.hypot(p[0], p[1]) - 2;
      double graded = 0.15 * Math.max(0, -0.1 - exact);
      assertThat(table.nodeValue(node)).isBetween(exact - 0.01 - graded, exact + 0.01);
    }
  }

  @Test
  void aCancelledRunResumesToTheTableOfAnUnbrokenOne() throws IOException {
    Synthesis synthesis = Synthesis.of(car()).symmetry(false);
    Files.writeString(output, "an older table");
    long done = cancelAfter(1, synthesis);
    assertThat(output).hasContent("an older table");

    SynthesisResult resumed = synthesis.runAndSave(output);
    SynthesisResult unbroken = synthesis.run();
    assertThat(resumed.resumed()).isEqualTo(done);
    assertThat(resumed.solves()).isLessThan(unbroken.solves());
    assertThat(bits(BarrierTable.load(output))).isEqualTo(bits(unbroken.table()));
    assertThat(folder.toFile().list()).containsExactly("table.npz");
  }

  @Test
  void damageCostsOnlyItsPartAndChangesNoValue() throws IOException {
    Synthesis synthesis = Synthesis.of(LARGE).symmetry(false).checkpoint(checkpoint);
    SynthesisResult unbroken = synthesis.run();
    byte[] bytes = Files.readAllBytes(checkpoint);
    bytes[3] ^= 1;
    bytes[bytes.length / 2] ^= 1;
    Files.write(checkpoint, bytes);

    SynthesisResult mended = synthesis.run();
    assertThat(mended.resumed()).isBetween(mended.nodes() * 95 / 100, mended.nodes() - 1);
    assertThat(mended.warnings()).anyMatch(text -> text.contains("damaged"));
    assertThat(bits(mended.table())).isEqualTo(bits(unbroken.table()));
    assertThat(synthesis.run().resumed()).isEqualTo(mended.nodes());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void workInAnotherLayoutIsKeptWhole(boolean symmetryFirst) {
    long done = cancelAfter(10_000, Synthesis.of(LARGE).symmetry(symmetryFirst));
    Synthesis other = Synthesis.of(LARGE).symmetry(!symmetryFirst).checkpoint(checkpoint);
    SynthesisResult result = other.run();
    assertThat(result.resumed()).isEqualTo(done);
    assertThat(result.warnings()).anyMatch(text -> text.contains("another symmetry setting"));
    assertClosedForm(result.table());

    long size = checkpoint.toFile().length();
    assertThat(bits(other.run().table())).isEqualTo(bits(result.table()));
    assertThat(checkpoint).hasSize(size);
  }

  /** Never remake this fixture, or change the disc that it solves: every release must open it. */
  @Test
  void opensACheckpointInFormatOne() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("format-1.checkpoint")) {
      Files.copy(fixture, checkpoint);
    }
    SynthesisResult result = Synthesis.of(disc()).runAndSave(output);
    assertThat(result.resumed()).isEqualTo(1107);
    assertClosedForm(result.table());
  }

  @Test
  void anotherProblemsCheckpointIsRefusedAndKept() throws IOException {
    cancelAfter(1, Synthesis.of(LARGE));
    byte[] before = Files.readAllBytes(checkpoint);
    assertThatThrownBy(() -> Synthesis.of(disc()).runAndSave(output))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("different problem");
    assertThat(checkpoint).hasBinaryContent(before);
  }

  @Test
  void aRunThatDidNoWorkLeavesNothingBehind() {
    assertThat(cancelAfter(0, Synthesis.of(disc()))).isZero();
    assertThatThrownBy(() -> Synthesis.of(disc("constraint=x + y")).runAndSave(output))
        .hasMessageContainingAll("symmetries.0", "is false");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void whatAKilledSaveLeftIsRemoved() throws IOException {
    var temporary = new AtomicReference<String>();
    AtomicFile.write(output, out -> temporary.set(folder.toFile().list()[0]));
    Files.writeString(folder.resolve(temporary.get()), "half a table");
    Synthesis.of(disc()).runAndSave(output);
    assertThat(folder.toFile().list()).containsExactly("table.npz");
  }

  @Test
  void anUnwritableOutputIsFoundBeforeTheWork() throws IOException {
    Path plainFile = Files.writeString(folder.resolve("file"), "");
    var calls = new AtomicLong();
    Synthesis synthesis = Synthesis.of(disc()).progress(progress -> calls.incrementAndGet());
    for (Path bad :
        new Path[] {
          folder,
          folder.resolve("missing/t.npz"),
          plainFile.resolve("t.npz"),
          folder.resolve("n".repeat(300))
        }) {
      assertThatThrownBy(() -> synthesis.runAndSave(bad))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll(bad.toString(), "cannot write");
    }
    assertThatThrownBy(() -> synthesis.checkpoint(output).runAndSave(output))
        .hasMessageContaining("also the checkpoint");
    assertThat(calls).hasValue(0);
  }
}
