package foreguard.internal.disk;

import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Words for file failures, whose exceptions often carry only a path. */
public final class FileErrors {
  private FileErrors() {}

  /** Returns why an operation failed, without the path. */
  public static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return failure.getMessage() != null ? failure.getMessage() : failure.toString();
  }

  /** Refuses an input that is missing, is a folder or may not be read. */
  public static void requireReadable(Path input) {
    if (!Files.exists(input)) {
      throw new InvalidInputException(input + ": no such file. Check the name and the folder.");
    }
    if (Files.isDirectory(input)) {
      throw new InvalidInputException(input + ": is a folder. Give the name of a file.");
    }
    if (!Files.isReadable(input)) {
      throw new InvalidInputException(input + ": permission denied. Make the file readable.");
    }
  }
}
