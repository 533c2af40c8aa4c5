package foreguard.benchmarks.export;

import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Track;
import foreguard.runtime.FilterBuilder.Settings;
import foreguard.runtime.FilterStatus;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** An export, in a process of its own behind a driver of native/filter/tests. */
final class CFilter implements AutoCloseable {
  private final Process process;

  CFilter(List<String> program) throws IOException {
    process = new ProcessBuilder(program).redirectError(Redirect.INHERIT).start();
  }

  /** Returns the answers to some queries. They are sent ahead, so that the filter never waits. */
  static List<Answer> replay(List<String> program, List<Query> queries) throws IOException {
    try (var filter = new CFilter(program)) {
      var sending = CompletableFuture.runAsync(() -> queries.forEach(filter::send));
      List<Answer> answers = new ArrayList<>();
      queries.forEach(query -> answers.add(filter.receive(query)));
      sending.join();
      return answers;
    }
  }

  Answer step(Query query) {
    send(query);
    return receive(query);
  }

  @SuppressWarnings("EnumOrdinal")
  private void send(Query query) {
    World world = query.world();
    Settings given = world.settings();
    var bytes = ByteBuffer.allocate(1 << 13).order(LITTLE_ENDIAN);
    DoubleBuffer out = bytes.asDoubleBuffer().put(query.change().ordinal());
    List.of(given.period(), given.slope(), given.margin(), given.lookahead())
        .forEach(setting -> out.put(setting.orElse(NaN)));
    out.put(given.delay())
        .put(world.substeps())
        .put(world.plans() ? 1 : 0)
        .put(given.recover() ? 1 : 0)
        .put(given.watch() ? 1 : 0);
    Arrays.stream(given.normFor(query.baseline().length)).forEach(out::put);
    out.put(query.time()).put(query.state()).put(query.baseline()).put(world.tracks().size());
    for (Track track : world.tracks()) {
      for (String state : world.table().grid().names()) {
        out.put(motion(Optional.ofNullable(track.at().get(state)), query.placedAt()));
      }
      out.put(motion(track.turn(), query.placedAt()));
      out.put(track.shift().isConstant() ? new double[] {track.shift().at(0), NaN} : world.wave());
    }
    write(bytes.array(), Double.BYTES * out.position());
  }

  /** Makes a call to a problem's filter. A step's answer must then be received. */
  @SuppressWarnings("EnumOrdinal")
  void send(Call call) {
    var bytes =
        ByteBuffer.allocate(Double.BYTES * (2 + call.numbers().length)).order(LITTLE_ENDIAN);
    bytes
        .asDoubleBuffer()
        .put(call.kind().ordinal())
        .put(call.numbers().length)
        .put(call.numbers());
    write(bytes.array(), bytes.capacity());
  }

  private void write(byte[] bytes, int count) {
    try {
      process.getOutputStream().write(bytes, 0, count);
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double[] motion(Optional<Signal> signal, double time) {
    return signal
        .map(known -> new double[] {known.at(time), known.rate().applyAsDouble(time)})
        .orElse(new double[] {NaN, NaN});
  }

  private Answer receive(Query query) {
    return receive(query.state().length, query.baseline().length);
  }

  @SuppressWarnings("EnumOrdinal") // C numbers the statuses in this order.
  Answer receive(int states, int inputs) {
    double[] head = read(7);
    double[] readings = read(6);
    double[] estimate = read(2 + 4 * states);
    double[] input = read(inputs);
    double[][] knots = new double[(int) head[2]][];
    Arrays.setAll(knots, k -> read(inputs + states + 1));
    return new Answer(
        FilterStatus.values()[(int) head[0]],
        head[1],
        readings,
        estimate,
        input,
        knots,
        (int) head[3],
        head[4] != 0,
        head[5] != 0,
        head[6] != 0);
  }

  private double[] read(int count) {
    byte[] bytes = new byte[Double.BYTES * count];
    try {
      new DataInputStream(process.getInputStream()).readFully(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    double[] numbers = new double[count];
    ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asDoubleBuffer().get(numbers);
    return numbers;
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    Toolchain.finish(process, "the driver");
  }
}
