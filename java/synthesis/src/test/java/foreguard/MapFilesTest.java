package foreguard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.InvalidInputException;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected cells follow from map_server's rule: occupancy = 1 - shade, free below 0.196. */
class MapFilesTest {
  private static final String USUAL =
      """
      image: m.img
      resolution: 1
      origin: [0, 0, 0]
      negate: 0
      occupied_thresh: 0.65
      free_thresh: 0.196
      """;

  @TempDir Path folder;

  private OccupancyMap load(String yaml, byte[] image) throws IOException {
    Files.write(folder.resolve("m.img"), image);
    return OccupancyMap.load("m", Files.writeString(folder.resolve("m.yaml"), yaml));
  }

  /** Returns the first cells of the bottom row, with a dot for a free one. */
  private String row(String yaml, byte[] image, int count) throws IOException {
    OccupancyMap map = load(yaml, image);
    return IntStream.range(0, count)
        .mapToObj(column -> map.distance(column + 0.5, 0.5) > 0 ? "." : "#")
        .collect(Collectors.joining());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  private static byte[] image(String format, int type, int... samples) throws IOException {
    int bands = new BufferedImage(1, 1, type).getRaster().getNumBands();
    var image = new BufferedImage(samples.length / bands, 1, type);
    image.getRaster().setPixels(0, 0, image.getWidth(), 1, samples);
    var out = new ByteArrayOutputStream();
    ImageIO.write(image, format, out);
    return out.toByteArray();
  }

  @Test
  void readsEveryFormOfNetpbm() throws IOException {
    for (String image :
        new String[] {
          "P2\n# saved by hand\n4 # wide\n1\n255\n254 205\n206 0",
          "P2 4 1 100 100 80 81 0\n",
          "P5\n#c\n4 1\n255\n\376\315\316\n",
          "P5\r\n4 1\r\n255\r\n\376\315\316\0",
          "P5 4 1 65535\n\377\0\315\315\316\316\0\377",
          "P2 4 1 1# bits\n1 0 # a wall\n1 0",
          "P5 4 1 200\n\310\240\242\0",
          "P5 4 1 40000\n\234\100\175\0\200\0\0\0",
          "P1 4 1 0101",
          "P4 4 1\n\120",
          "P3 4 1 9 9 9 9 9 0 9 8 9 8 0 0 0",
          "P6 4 1 255\n\376\376\376\315\315\315\316\316\316\0\0\0"
        }) {
      assertThat(row(USUAL, bytes(image), 4)).as(image).isEqualTo(".#.#");
    }
  }

  @Test
  void readsStoredShadesOfPngBmpAndTiff() throws IOException {
    int[] colours = {255, 255, 255, 255, 255, 105, 200, 220, 200, 0, 0, 0};
    for (byte[] image :
        new byte[][] {
          image("png", BufferedImage.TYPE_BYTE_GRAY, 254, 205, 206, 0),
          image("png", BufferedImage.TYPE_USHORT_GRAY, 65_535, 52_685, 52_942, 255),
          image("png", BufferedImage.TYPE_BYTE_BINARY, 1, 0, 1, 0),
          image("png", BufferedImage.TYPE_INT_RGB, colours),
          image("bmp", BufferedImage.TYPE_INT_RGB, colours),
          image("tiff", BufferedImage.TYPE_INT_RGB, colours),
          image("tiff", BufferedImage.TYPE_BYTE_GRAY, 254, 205, 206, 0),
          image("tiff", BufferedImage.TYPE_BYTE_BINARY, 1, 0, 1, 0),
          image("bmp", BufferedImage.TYPE_BYTE_GRAY, 254, 205, 206, 0)
        }) {
      assertThat(row(USUAL, image, 4)).isEqualTo(".#.#");
    }
  }

  @Test
  void onlyOpaquePixelsAreFreeAndAlphaCannotFreeAnUnknownGrey() throws IOException {
    int[] pixels = {255, 255, 255, 255, 255, 255, 255, 254, 205, 205, 205, 255};
    byte[] image = image("png", BufferedImage.TYPE_INT_ARGB, pixels);
    assertThat(row(USUAL, image, 3)).isEqualTo(".##");
    assertThat(row(USUAL + "mode: scale\n", image, 3)).isEqualTo(".##");
  }

  @Test
  void followsNegateThresholdsAndMode() throws IOException {
    byte[] image = bytes("P2 6 1 255 0 1 128 204 205 255");
    assertThat(row(USUAL + "other_tool: 1\n", image, 6)).isEqualTo("#####.");
    assertThat(row(USUAL.replace("0.196", "0.6"), image, 6)).isEqualTo("##..#.");
    assertThat(row(USUAL.replace("negate: 0", "negate: true"), image, 6)).isEqualTo("..####");
    assertThat(row(USUAL + "mode: scale\n", image, 6)).isEqualTo("#####.");
    assertThat(row(USUAL + "mode: raw\n", image, 6)).isEqualTo(".#####");
  }

  @Test
  void theTopRowComesFirstAndTheYawTurnsAboutTheOrigin() throws IOException {
    String yaml =
        USUAL.replace("[0, 0, 0]", "[10, 20, 1.5707963267948966]").replace("n: 1", "n: 2")
            + "origin_yaw: apply";
    OccupancyMap map = load(yaml, bytes("P2 3 2 1  0 0 1  0 0 0"));
    assertThat(map.distance(7, 25)).isCloseTo(1, within(1e-6));
    boolean[][] free = {{false, false, false}, {false, false, true}};
    assertThat(map)
        .isEqualTo(OccupancyMap.of("m", free, 2, 10, 20, Math.PI / 2))
        .isEqualTo(
            OccupancyMap.of("m", new byte[] {100, -1, 1, 50, 100, 0}, 3, 2, 10, 20, Math.PI / 2));
  }

  @Test
  void aYawNeedsItsMeaning() throws IOException {
    byte[] image = bytes("P2 2 1 1 1 0");
    String turned = USUAL.replace("0, 0, 0", "0, 0, 0.3");
    assertRefused(turned, image, "line 3", "origin_yaw: ignore", "origin_yaw: apply");
    OccupancyMap straight = load(USUAL, image);
    assertThat(load(turned + "origin_yaw: ignore", image)).isEqualTo(straight);
    for (String none : new String[] {"nan", "-nan", ".NaN", "-0.000000"}) {
      assertThat(load(USUAL.replace("0, 0, 0", "0, 0, " + none), image)).isEqualTo(straight);
    }
    assertRefused(USUAL.replace("0, 0, 0", "nan, 0, 0"), image, "not finite");
  }

  @Test
  void theUnknownGreyOfMapSaverIsNeverFree() throws IOException {
    String saved = USUAL.replace("0.196", "0.25");
    for (byte[] image :
        new byte[][] {
          bytes("P5 3 1 255\n\376\315\316"),
          image("png", BufferedImage.TYPE_USHORT_GRAY, 65_278, 205 << 8, 52_942),
          image("bmp", BufferedImage.TYPE_INT_RGB, 254, 254, 254, 205, 205, 205, 206, 206, 206)
        }) {
      assertThat(row(saved, image, 3)).isEqualTo(".#.");
      // In this mode map_saver makes unknown cells transparent, and a grey is an occupancy.
      assertThat(row(saved + "mode: scale\n", image, 3)).isEqualTo("...");
    }
    int[] blurred = IntStream.range(0, 16).map(i -> i < 5 ? 254 : i < 13 ? 205 : 0).toArray();
    assertThat(row(saved, image("jpeg", BufferedImage.TYPE_BYTE_GRAY, blurred), 16))
        .isEqualTo(".....###########");
  }

  @Test
  void aColourIsFreeOnlyByBothItsMeanAndItsWeightedGrey() throws IOException {
    // The means are 255, 220 and 200, and the weighted greys 255, 193 and 236.
    int[] colours = {255, 255, 255, 255, 150, 255, 255, 255, 90};
    assertThat(row(USUAL, image("png", BufferedImage.TYPE_INT_RGB, colours), 3)).isEqualTo(".##");
  }

  @Test
  void aShadeOnAThresholdOrAStepFromItIsNotFree() throws IOException {
    byte[] image = bytes("P2 2 1 255 255 204");
    String scale = USUAL + "mode: scale\n";
    assertThat(row(scale.replace("0.196", "0.2"), image, 2)).isEqualTo(".#");
    assertThat(row(scale.replace("0.196", "0.3").replace("0.65", "0.2"), image, 2)).isEqualTo(".#");
    // 52,736 is 205.2 of 255, which is free until it is cut to 8 bits.
    assertThat(row(scale, bytes("P2 2 1 65535 65535 52736"), 2)).isEqualTo(".#");
  }

  @Test
  void aTransparentGreyCountsAtEveryDepth() throws IOException {
    for (int depth : new int[] {1, 2, 4, 8}) {
      int white = (1 << depth) - 1;
      var header = ByteBuffer.allocate(13).putInt(2).putInt(1).put((byte) depth).array();
      var pixels = new ByteArrayOutputStream();
      try (var out = new DeflaterOutputStream(pixels)) {
        out.write(Arrays.copyOf(new byte[] {0, (byte) (white << (8 - depth))}, depth < 8 ? 2 : 3));
      }
      var png = new ByteArrayOutputStream();
      png.write(bytes("\211PNG\r\n\32\n"));
      png.write(chunk("IHDR", header));
      png.write(chunk("tRNS", new byte[] {0, (byte) white}));
      png.write(chunk("IDAT", pixels.toByteArray()));
      png.write(chunk("IEND", new byte[0]));
      // The only white pixel is the transparent one.
      assertRefused(USUAL, png.toByteArray(), "no cell of the map is free");
      String negated = USUAL.replace("negate: 0", "negate: 1") + "mode: scale\n";
      assertThat(row(negated, png.toByteArray(), 2)).isEqualTo("#.");
    }
  }

  private static byte[] chunk(String type, byte[] data) {
    var chunk =
        ByteBuffer.allocate(data.length + 12).putInt(data.length).put(bytes(type)).put(data);
    var checksum = new CRC32();
    checksum.update(chunk.array(), 4, data.length + 4);
    return chunk.putInt((int) checksum.getValue()).array();
  }

  @Test
  void theFourthByteOfABmpIsAlphaUnlessItIsUnused() throws IOException {
    var bmp = ByteBuffer.allocate(66).order(ByteOrder.LITTLE_ENDIAN);
    bmp.put(bytes("BM")).putInt(66).putInt(0).putInt(54).putInt(40).putInt(3).putInt(1);
    bmp.putShort((short) 1).putShort((short) 32);
    bmp.position(54).putInt(0xffffffff).putInt(0x00ffffff).putInt(0xfeffffff);
    assertThat(row(USUAL, bmp.array(), 3)).isEqualTo(".##");
    bmp.position(54).putInt(0xffffff).putInt(0).putInt(0xffffff);
    assertThat(row(USUAL, bmp.array(), 3)).isEqualTo(".#.");
  }

  private void assertRefused(String yaml, byte[] image, String... words) {
    assertThatThrownBy(() -> load(yaml, image))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("m.yaml")
        .hasMessageContainingAll(words);
  }

  @Test
  void refusesEveryCutAndFlipOfAnImage() throws IOException {
    byte[] png = image("png", BufferedImage.TYPE_BYTE_GRAY, 254, 0, 254, 254);
    int[] greys = IntStream.range(0, 64).map(i -> i % 3 == 0 ? 0 : 254).toArray();
    for (byte[] whole :
        new byte[][] {
          png,
          bytes("P5\n2 2\n255\n\376\0\376\376"),
          image("bmp", BufferedImage.TYPE_INT_RGB, Arrays.copyOf(greys, 12)),
          image("tiff", BufferedImage.TYPE_BYTE_GRAY, greys),
          image("jpeg", BufferedImage.TYPE_BYTE_GRAY, greys)
        }) {
      for (int length = 0; length < whole.length; length++) {
        assertRefused(USUAL, Arrays.copyOf(whole, length), "m.img");
      }
    }
    for (int at = 0; at < png.length; at++) {
      byte[] flipped = png.clone();
      flipped[at] ^= 4;
      assertRefused(USUAL, flipped, "m.img");
    }
    assertRefused(USUAL, bytes("P2 2 2 255 254 254 254    "), "cut off");
    assertRefused(USUAL, bytes("P2 2 1 255 254 510"), "a pixel is 510");
  }

  @Test
  void refusesSizesFromTheHeaderAlone() throws IOException {
    assertRefused(USUAL, bytes("P5 100000 100000 255\n"), "100,000 x 100,000", "limit");
    assertRefused(USUAL, bytes("P5 4000 4000 255\n\376"), "cut off");
    assertRefused(USUAL, bytes("P5 99999999999999999999999 1 255\n"), "width");
    byte[] png = image("png", BufferedImage.TYPE_BYTE_GRAY, 254);
    ByteBuffer.wrap(png).putInt(16, 5000).putInt(20, 5000);
    assertRefused(USUAL, png, "limit");
  }

  @Test
  void explainsABadDescription() {
    byte[] image = bytes("P2 1 1 1 1");
    assertRefused(USUAL.replace("0.65", "65"), image, "line 5", "from 0 to 1");
    assertRefused(USUAL.replace("n: 1", "n: 0"), image, "line 2", "above 0");
    assertRefused(USUAL.replace("0, 0, 0", "0, 0"), image, "[x, y, yaw]");
    assertRefused(USUAL.replace("negate: 0\n", ""), image, "'negate' is missing");
    assertRefused(USUAL + "mode: ternary\n", image, "trinary");
    assertRefused(USUAL.replace("m.img", "gone.pgm"), image, "no such file");
    assertRefused(USUAL, bytes("P2 1 1 1 0"), "no cell of the map is free");
  }
}
