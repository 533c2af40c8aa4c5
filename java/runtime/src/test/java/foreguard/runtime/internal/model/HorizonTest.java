package foreguard.runtime.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.ClosedForms;
import foreguard.runtime.SafetyFilter;
import foreguard.runtime.internal.geometry.Geometry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HorizonTest {
  @Test
  void aTableThatStoresNoneShowsItInItsProblem() {
    assertThat(Horizon.inText("constants:\n  horizon: 1\nhorizon: 2.5e1 # s\r\nSteps: '30'\r\n"))
        .contains(new Horizon(25, 30, 4));
    assertThat(Horizon.inText("{\"horizon\": 8, \"substeps\": 128,\n  \"steps\": 32}"))
        .contains(new Horizon(8, 32, 128));
    assertThat(Horizon.inText("horizon: 2*T\nsteps: 30\n")).isEmpty();
  }

  @Test
  void aStoredOneIsReadBack(@TempDir Path folder) throws IOException {
    ModelTapes p = ClosedForms.integratorPlant(ClosedForms.noRows(), Optional.empty());
    var horizon = Optional.of(new Horizon(7, 14, 2));
    var plant =
        new ModelTapes(
            p.inputs(),
            p.dynamics(),
            p.inputConstraints(),
            p.constraint(),
            p.alpha(),
            1,
            horizon,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    Path file = folder.resolve("table.npz");
    ClosedForms.fill(ClosedForms.PLANE, s -> 1)
        .build("horizon: T\n", Optional.of(plant), Geometry.PLAIN)
        .save(file);

    assertThat(SafetyFilter.builder(BarrierTable.load(file)).build().horizon()).isEqualTo(7);
  }

  @Test
  void failingBothItIsTheTimeToCrossTheGrid() {
    assertThat(SafetyFilter.builder(ClosedForms.DISC).build().horizon()).isBetween(17.0, 25.0);
  }
}
