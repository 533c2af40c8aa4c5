package foreguard.internal.checkpoint;

import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problemfile.ProblemWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Tells problems, and ways of cutting a grid into batches, apart. */
public final class Fingerprint {
  private Fingerprint() {}

  /** Returns a problem's fingerprint, which ignores the comments and layout of its file. */
  static long of(ProblemDefinition problem) {
    return of(ProblemWriter.newText(problem));
  }

  /** Returns the first 64 bits of the SHA-256 of a text in UTF-8. */
  public static long of(String text) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      return ByteBuffer.wrap(sha.digest(text.getBytes(StandardCharsets.UTF_8))).getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime lacks SHA-256", e);
    }
  }
}
