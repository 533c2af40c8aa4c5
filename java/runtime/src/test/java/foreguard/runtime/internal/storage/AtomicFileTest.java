package foreguard.runtime.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  /** Begins to write a file, says so, and waits. */
  static final class Stalled {
    private Stalled() {}

    public static void main(String[] arguments) throws IOException {
      AtomicFile.write(
          Path.of(arguments[0]),
          out -> {
            out.close();
            System.out.println("writing");
            System.in.transferTo(out);
          });
    }
  }

  @Test
  void theNextWriteRemovesWhatAKilledOneLeftAndNothingElse() throws Exception {
    Path mine = Files.createFile(folder.resolve("foreguard-notes.tmp"));
    Path other = folder.resolve("other.csv");
    Process writer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Stalled.class.getName(),
                folder.resolve("run.csv").toString())
            .start();
    try {
      assertThat(writer.inputReader().readLine()).isEqualTo("writing");
      AtomicFile.write(other, out -> out.write(1));
      assertThat(folder.toFile().list()).hasSize(3);
    } finally {
      writer.toHandle().destroyForcibly();
      writer.waitFor();
    }
    assertThat(folder.toFile().list()).hasSize(3);
    AtomicFile.write(other, out -> out.write(2));
    assertThat(folder.toFile().listFiles())
        .containsExactlyInAnyOrder(mine.toFile(), other.toFile());
  }

  @Test
  void writesOfOneProcessLeaveEachOtherAlone() throws IOException {
    Path outer = folder.resolve("outer");
    AtomicFile.write(
        outer,
        out -> {
          AtomicFile.write(folder.resolve("inner"), inner -> inner.write(1));
          out.write(2);
        });
    assertThat(outer).hasBinaryContent(new byte[] {2});
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("inner", "outer");
  }
}
