package foreguard.internal.checkpoint;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * One record of a checkpoint file. Every frame says for itself which format and problem it belongs
 * to, so none depends on another being intact.
 *
 * <p>The header is the same in every format: the bytes {@code FGCHECKP}, the format (4 bytes), the
 * kind (4), the problem's fingerprint (8), the payload's length (4), the payload's CRC-32C (4), and
 * the CRC-32C of those 32 bytes (4). Numbers are big-endian.
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are handed on, never compared or shared.
record Frame(int format, int kind, long problem, byte[] payload) {
  static final int FORMAT = 2;

  /** From this format on, a batch holds values that were verified under the true dynamics. */
  static final int VERIFIED = 2;

  /** The payload is the problem file in UTF-8. */
  static final int PROBLEM = 0;

  /** The payload is a {@link BatchResult}. */
  static final int BATCH = 1;

  static final int HEADER_BYTES = 36;

  private static final long MAGIC = 0x4647434845434B50L;
  private static final int MAX_PAYLOAD_BYTES = 64 << 20;
  private static final int SEARCH_BYTES = 4096;

  int length() {
    return HEADER_BYTES + payload.length;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(length());
    out.putLong(MAGIC).putInt(format).putInt(kind).putLong(problem);
    out.putInt(payload.length).putInt(checksum(payload, payload.length));
    out.putInt(checksum(out.array(), out.position()));
    return out.put(payload).array();
  }

  /** Returns the frame that starts at a position, if a whole and undamaged one does. */
  static Optional<Frame> read(RandomAccessFile file, long position) throws IOException {
    long room = file.length() - position - HEADER_BYTES;
    if (room < 0) {
      return Optional.empty();
    }
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    file.seek(position);
    file.readFully(header.array());
    long magic = header.getLong();
    int format = header.getInt();
    int kind = header.getInt();
    long problem = header.getLong();
    int length = header.getInt();
    int payloadChecksum = header.getInt();
    if (magic != MAGIC
        || checksum(header.array(), header.position()) != header.getInt()
        || length < 0
        || length > Math.min(room, MAX_PAYLOAD_BYTES)) {
      return Optional.empty();
    }
    byte[] payload = new byte[length];
    file.readFully(payload);
    return checksum(payload, length) == payloadChecksum
        ? Optional.of(new Frame(format, kind, problem, payload))
        : Optional.empty();
  }

  /** Returns the next position at which a frame may start, or the length of the file. */
  static long search(RandomAccessFile file, long from) throws IOException {
    byte[] buffer = new byte[SEARCH_BYTES];
    long position = from;
    long lastEightBytes = 0;
    file.seek(from);
    for (int count = file.read(buffer); count > 0; count = file.read(buffer)) {
      for (int i = 0; i < count; i++) {
        lastEightBytes = (lastEightBytes << 8) | (buffer[i] & 0xFF);
        position++;
        if (lastEightBytes == MAGIC) {
          return position - Long.BYTES;
        }
      }
    }
    return position;
  }

  private static int checksum(byte[] bytes, int length) {
    var crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
