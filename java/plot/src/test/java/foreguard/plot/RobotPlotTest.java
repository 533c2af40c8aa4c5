package foreguard.plot;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.chart.Style;
import foreguard.robot.Robot;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobotPlotTest {
  @Test
  void theSpheresShowAsAThinRimAroundTheLinks(@TempDir Path folder) throws IOException {
    Robot arm =
        Robot.from(Path.of(System.getProperty("foreguard.root"), "examples/arm/arm.urdf")).load();
    Path file = folder.resolve("arm.png");
    RobotPlot.of(arm, 0.4, 0.5, 1.2, 0.6, 0.02).save(file);

    BufferedImage image = ImageIO.read(file.toFile());
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    long links = Arrays.stream(pixels).filter(rgb -> rgb == Style.PALE.getRGB()).count();
    long rim = Arrays.stream(pixels).filter(rgb -> rgb == Style.SKY.getRGB()).count();
    assertThat(rim).isBetween(links / 200, links / 3);
  }
}
