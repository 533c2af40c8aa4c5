package foreguard.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolverCodeTest {
  @TempDir Path folder;

  @Test
  void theContentOfAClassCountsAndItsPackagingDoesNot() throws IOException {
    Path jar = folder.resolve("code.jar");
    try (var zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("foreguard/A.class"));
      zip.write("old".getBytes(UTF_8));
    }
    Map<String, Long> packed = SolverCode.classesIn(jar);
    Path file = Files.createDirectory(folder.resolve("foreguard")).resolve("A.class");
    Files.writeString(file, "old");
    assertThat(SolverCode.classesIn(folder)).hasSize(1).isEqualTo(packed);
    Files.writeString(file, "new");
    assertThat(SolverCode.classesIn(folder)).isNotEqualTo(packed);
  }
}
