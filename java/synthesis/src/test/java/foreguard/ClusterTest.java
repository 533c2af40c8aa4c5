package foreguard;

import static foreguard.GridProblems.bits;
import static foreguard.GridProblems.car;
import static foreguard.GridProblems.disc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.execution.Cluster;
import foreguard.execution.ClusterException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClusterTest {
  @Test
  void tasksMayRunInAnyOrderAndTwice() {
    Cluster backwards =
        (tasks, results, stop) -> {
          List<Cluster.Task> order = new ArrayList<>(tasks);
          order.add(tasks.get(0));
          Collections.reverse(order);
          order.forEach(task -> results.accept(task.call(stop)));
        };
    // Built in Java, so that the tasks depend on the text reading back as the same problem.
    Synthesis synthesis = Synthesis.of(car().toBuilder().gamma(1.0 / 3).build());
    SynthesisResult local = synthesis.run();
    SynthesisResult remote = synthesis.on(backwards).run();
    assertThat(bits(remote.table())).isEqualTo(bits(local.table()));
    assertThat(remote.solves()).isEqualTo(local.solves());
  }

  @Test
  void aLostResultIsAnErrorAndNotAHoleInTheTable() {
    Cluster forgetful = (tasks, results, stop) -> results.accept(tasks.get(0).call(stop));
    assertThatThrownBy(() -> Synthesis.of(disc()).on(forgetful).run())
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("batches missing");
  }

  @Test
  void aCutOffResultIsAnError() {
    Cluster lossy =
        (tasks, results, stop) -> results.accept(Arrays.copyOf(tasks.get(0).call(stop), 99));
    assertThatThrownBy(() -> Synthesis.of(disc()).on(lossy).run())
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("damaged");
  }
}
