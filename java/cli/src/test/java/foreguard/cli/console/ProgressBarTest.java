package foreguard.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.execution.Progress;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private static String anHourOfProgress(boolean interactive) {
    var err = new StringWriter();
    var bar = new ProgressBar(new Terminal(new StringWriter(), err, interactive), "nodes");
    for (int second = 0; second <= 3600; second++) {
      bar.accept(new Progress(second, 3600, 0, Duration.ofSeconds(second)));
    }
    return err.toString();
  }

  @Test
  void aLogGetsAboutALineAMinuteWithTheTimeLeft() {
    String log = anHourOfProgress(false);
    assertThat(log).doesNotContain("\r").contains("64 of 3,600 nodes, 58 min 56 s left");
    assertThat(log.lines()).hasSizeBetween(60, 70).last().asString().contains("100%", "1 h 0 min");
  }

  @Test
  void aScreenGetsOneLine() {
    assertThat(anHourOfProgress(true))
        .containsOnlyOnce("\n")
        .contains("\r[##########----------]  50%");
  }
}
