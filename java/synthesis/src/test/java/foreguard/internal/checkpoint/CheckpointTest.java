package foreguard.internal.checkpoint;

import static foreguard.GridProblems.disc;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.GridProblems;
import foreguard.Problem;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.NodeStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
  private static final Problem PROBLEM = disc();
  private static final int BATCHES = 6;

  @TempDir Path folder;
  private Path file;
  private byte[] intact;

  /** Where each batch's frame starts, and where the last one ends. */
  private final int[] edges = new int[BATCHES + 1];

  private final List<String> warnings = new ArrayList<>();

  private static BatchResult batch(int number) {
    return new BatchResult(
        7,
        number,
        3,
        new long[] {1680 - number, number, 500},
        new double[] {number + 0.25, -0.0, Double.NEGATIVE_INFINITY},
        new byte[] {0, 1, 5});
  }

  @BeforeEach
  void writeBatches() throws IOException {
    file = folder.resolve("table.npz.checkpoint");
    try (var checkpoint = Checkpoint.open(file, PROBLEM.definition())) {
      checkpoint.resume(result -> {}, warnings::add);
      for (int i = 0; i < BATCHES; i++) {
        edges[i] = (int) Files.size(file);
        checkpoint.append(batch(i));
      }
    }
    intact = Files.readAllBytes(file);
    edges[BATCHES] = intact.length;
  }

  private List<BatchResult> read(Problem problem) {
    List<BatchResult> results = new ArrayList<>();
    warnings.clear();
    try (var checkpoint = Checkpoint.open(file, problem.definition())) {
      checkpoint.resume(results::add, warnings::add);
    }
    return results;
  }

  /** Returns the numbers of the batches that are read, having checked that each is unharmed. */
  private List<Integer> survivors(byte[] content) throws IOException {
    Files.write(file, content);
    List<BatchResult> results = read(PROBLEM);
    for (BatchResult result : results) {
      assertThat(result.encode()).isEqualTo(batch(result.batch()).encode());
    }
    return results.stream().map(BatchResult::batch).toList();
  }

  @Test
  void readsBackWhatWasAppended() {
    assertThat(read(PROBLEM))
        .usingRecursiveComparison()
        .isEqualTo(IntStream.range(0, BATCHES).mapToObj(CheckpointTest::batch).toList());
    assertThat(warnings).isEmpty();
  }

  @Test
  void aCutAtAnyByteCostsOnlyTheTail() throws IOException {
    for (int length = 0; length < intact.length; length++) {
      int cut = length;
      assertThat(survivors(Arrays.copyOf(intact, cut)))
          .isEqualTo(IntStream.range(0, BATCHES).filter(i -> edges[i + 1] <= cut).boxed().toList());
    }
  }

  @Test
  void aFlipInAnyByteCostsOnlyItsFrame() throws IOException {
    for (int position = 0; position < intact.length; position++) {
      int at = position;
      byte[] flipped = intact.clone();
      flipped[at] ^= (byte) (1 << (at % 8));
      assertThat(survivors(flipped))
          .isEqualTo(
              IntStream.range(0, BATCHES)
                  .filter(i -> at < edges[i] || at >= edges[i + 1])
                  .boxed()
                  .toList());
      assertThat(warnings).singleElement().asString().contains("damaged");
    }
  }

  @Test
  void appendsAfterATornFrame() throws IOException {
    Files.write(file, Arrays.copyOf(intact, edges[3] + 40));
    try (var checkpoint = Checkpoint.open(file, PROBLEM.definition())) {
      checkpoint.resume(result -> {}, warnings::add);
      checkpoint.append(batch(5));
    }
    assertThat(survivors(Files.readAllBytes(file))).containsExactly(0, 1, 2, 5);
    assertThat(warnings).isEmpty();
  }

  @Test
  void splicedFilesKeepEveryUntouchedFrame() throws IOException {
    var random = new Random(1);
    for (int trial = 0; trial < 250; trial++) {
      int from = random.nextInt(intact.length);
      int to = Math.min(intact.length, from + random.nextInt(200));
      byte[] noise = new byte[random.nextInt(trial % 10 == 0 ? 10_000 : 50)];
      random.nextBytes(noise);
      var spliced = ByteBuffer.allocate(intact.length - (to - from) + noise.length);
      spliced.put(intact, 0, from).put(noise).put(intact, to, intact.length - to);
      assertThat(survivors(spliced.array()))
          .containsAll(
              IntStream.range(0, BATCHES)
                  .filter(i -> edges[i + 1] <= from || edges[i] >= to)
                  .boxed()
                  .toList());
    }
  }

  @Test
  void nonsenseUnderAGoodChecksumNeverYieldsABadNode() throws IOException {
    var random = new Random(2);
    long fingerprint = Fingerprint.of(PROBLEM.definition());
    for (int trial = 0; trial < 800; trial++) {
      byte[] payload = batch(0).encode();
      payload =
          Arrays.copyOf(payload, payload.length + (trial % 5 == 0 ? random.nextInt(-9, 9) : 0));
      payload[random.nextInt(payload.length)] = (byte) random.nextInt();
      var frame = new Frame(1, random.nextInt(3), fingerprint, payload);
      Files.write(file, frame.encode());
      for (BatchResult result : read(PROBLEM)) {
        for (int i = 0; i < result.size(); i++) {
          assertThat(result.nodes()[i]).isBetween(0L, 1680L);
          assertThat(result.values()[i]).isNotNaN();
          assertThat(Double.isFinite(result.values()[i]))
              .isEqualTo(NodeStatus.ofCode(result.status()[i]).hasValue());
        }
      }
    }
  }

  @Test
  void refusesAnotherProblemsWorkEvenWithoutItsText() throws IOException {
    for (byte[] content : List.of(intact, Arrays.copyOfRange(intact, edges[0], intact.length))) {
      Files.write(file, content);
      assertThatThrownBy(() -> read(disc("gamma=0.1")))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll(file.toString(), "different problem", "delete");
      assertThat(file).hasBinaryContent(content);
    }
  }

  @Test
  void knowsItsProblemInAnotherSpelling() {
    String respelled = "# A comment.\n" + GridProblems.DISC.replace("0.2", "0.20");
    assertThat(read(Problem.parse(respelled))).hasSize(BATCHES);
    assertThat(read(PROBLEM)).hasSize(BATCHES);
  }

  @Test
  void knowsItsProblemUnderAnotherReleasesFingerprint() throws IOException {
    Files.write(file, new Frame(1, Frame.PROBLEM, 42, GridProblems.DISC.getBytes(UTF_8)).encode());
    Files.write(
        file, new Frame(1, Frame.BATCH, 42, batch(0).encode()).encode(), StandardOpenOption.APPEND);
    assertThat(read(PROBLEM)).hasSize(1);
    assertThatThrownBy(() -> read(disc("gamma=0.1"))).hasMessageContaining("different problem");
  }

  /** Writes one batch as the first format did, whose problems always give their checks. */
  private Problem writeUnverified() throws IOException {
    Problem atNodes = PROBLEM.toBuilder().checksPerStep(1).build();
    long fingerprint = Fingerprint.of(atNodes.definition());
    byte[] text = ProblemWriter.text(atNodes.definition()).getBytes(UTF_8);
    Files.write(file, new Frame(1, Frame.PROBLEM, fingerprint, text).encode());
    Files.write(
        file,
        new Frame(1, Frame.BATCH, fingerprint, batch(0).encode()).encode(),
        StandardOpenOption.APPEND);
    return atNodes;
  }

  @Test
  void olderValuesAtTheTimeNodesNeverEnterATableThatHoldsAtAllTimes() throws IOException {
    assertThat(read(writeUnverified())).hasSize(1);
    assertThat(warnings).singleElement().asString().contains("3 values, which are kept");

    assertThat(read(PROBLEM)).isEmpty();
    assertThat(warnings).singleElement().asString().contains("3 values are solved again");
  }

  @Test
  void refusesANewerFormat() throws IOException {
    Files.write(file, new Frame(3, 9, 0, new byte[4]).encode(), StandardOpenOption.APPEND);
    byte[] content = Files.readAllBytes(file);
    assertThatThrownBy(() -> read(PROBLEM)).hasMessageContainingAll("format 3", "newer release");
    assertThat(file).hasBinaryContent(content);
  }

  @Test
  void leavesAFileAloneThatIsNoCheckpoint() throws IOException {
    file = Files.writeString(folder.resolve("notes.txt"), "mine");
    assertThatThrownBy(() -> read(PROBLEM)).hasMessageContaining("not a checkpoint");
    assertThat(file).hasContent("mine");
  }

  @Test
  void keepsASecondRunOutUnderAnyName() throws IOException {
    Path alias = Files.createSymbolicLink(folder.resolve("alias"), file);
    try (var first = Checkpoint.open(file, PROBLEM.definition())) {
      assertThatThrownBy(() -> Checkpoint.open(alias, PROBLEM.definition()))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("another run");
    }
    assertThat(read(PROBLEM)).hasSize(BATCHES);
  }
}
