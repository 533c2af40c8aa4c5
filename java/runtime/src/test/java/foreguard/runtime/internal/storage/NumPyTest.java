package foreguard.runtime.internal.storage;

import static foreguard.runtime.internal.storage.Archives.SAMPLE;
import static foreguard.runtime.internal.storage.Archives.assertSame;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.NodeStatus;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NumPyTest {
  private static final String PYTHON = System.getenv().getOrDefault("FOREGUARD_PYTHON", "python3");

  @BeforeAll
  static void needsNumPy() throws InterruptedException {
    assumeTrue(
        "true".equals(System.getenv("CI")) || hasNumPy(),
        "set FOREGUARD_PYTHON to a Python with NumPy");
  }

  private static boolean hasNumPy() throws InterruptedException {
    try {
      return new ProcessBuilder(PYTHON, "-c", "import numpy").start().waitFor() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** Runs a script in a folder, with the sample's arrays in the dictionary t. */
  private static void run(Path folder, String script) throws IOException, InterruptedException {
    SAMPLE.save(folder.resolve("sample.npz"));
    String start = "import numpy as np\nt = dict(np.load('sample.npz', allow_pickle=False))\n";
    Process python =
        new ProcessBuilder(PYTHON, "-c", start + script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(python.getInputStream().readAllBytes(), UTF_8);
    assertThat(python.waitFor()).as(output).isZero();
  }

  @Test
  void numPySeesTheAxesInOrder(@TempDir Path folder) throws Exception {
    run(
        folder,
        """
        x, speed, psi = np.meshgrid(t['axis_0'], t['axis_1'], t['axis_2'], indexing='ij')
        missing = (x == 0) & (speed == 1)
        assert t['values'].shape == (2, 3, 5) and t['values'].dtype == np.float64
        assert (t['values'] == np.where(missing, -np.inf, 100 * x + 10 * speed + psi % 4)).all()
        assert t['status'].dtype == np.uint8
        names = t['status_names'][t['status']]
        assert (names == np.where(missing, 'unreachable', 'optimal')).all()
        assert t['state_names'].tolist() == ['x', 'speed', chr(0x3c8)]
        assert t['periodic'].tolist() == [False, False, True]
        assert int(t['format_version']) == 1
        assert str(t['problem']).endswith(chr(0x1d6fe) + chr(10))
        """);
  }

  @Test
  void halfPrecisionIsReadAsNumPyWidensIt(@TempDir Path folder) throws Exception {
    run(
        folder,
        """
        scale = np.array([-1, 1e-7]).reshape(2, 1, 1)
        half = np.where(np.isfinite(t['values']), t['values'] * scale, -np.inf).astype('>f2')
        np.savez('half.npz', **dict(t, values=half))
        np.savez('widened.npz', **dict(t, values=half.astype('f8')))
        """);
    assertSame(
        BarrierTable.load(folder.resolve("half.npz")),
        BarrierTable.load(folder.resolve("widened.npz")));
  }

  @Test
  void tablesThatNumPySavedLoad(@TempDir Path folder) throws Exception {
    run(
        folder,
        """
        np.savez('plain.npz', **t, note='one more array')
        np.savez_compressed('compressed.npz', **t)
        np.savez('foreign.npz', **dict(
            t, values=np.asfortranarray(t['values'].astype('>f8')), format_version=[1],
            status=np.asfortranarray(8 - t['status'].astype(int)),
            status_names=t['status_names'][::-1].astype('S')))
        least = 'values status status_names axis_0 axis_1 axis_2 periodic state_names'.split()
        least = {name: t[name] for name in least + ['format_version', 'problem']}
        np.savez('least.npz', **least)
        np.savez('renamed.npz', **dict(least, status_names=list('abcdefghi')))
        np.savez('pickled.npz', **dict(t, state_names=t['state_names'].astype(object)))
        """);
    for (String name : new String[] {"plain.npz", "compressed.npz", "foreign.npz"}) {
      assertSame(BarrierTable.load(folder.resolve(name)), SAMPLE);
    }
    BarrierTable least = BarrierTable.load(folder.resolve("least.npz"));
    Archives.assertSameNodes(least, SAMPLE);
    assertThat(least.hasSystem()).isFalse();
    assertThatThrownBy(least::newDynamics).hasMessageContaining("give the filter the dynamics");

    BarrierTable renamed = BarrierTable.load(folder.resolve("renamed.npz"));
    assertThat(renamed.nodeStatus(0)).isEqualTo(NodeStatus.IMPORTED);
    assertThat(renamed.nodeStatus(10)).isEqualTo(NodeStatus.UNCERTIFIED);
    assertThatThrownBy(() -> BarrierTable.load(folder.resolve("pickled.npz")))
        .hasMessageContainingAll("state_names", "pickled?");
  }
}
