package foreguard.internal.toolbox;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import foreguard.internal.disk.InputFiles;
import foreguard.runtime.InvalidInputException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Reads the two arrays of a {@code .json_CBF} file, and skips the rest. */
public final class ToolboxFile {
  private static final long MAX_BYTES = 4L << 30;
  private static final String DOMAIN = "domain.arrays";
  private static final String VALUES = "cbf_values.array";
  private static final String FIX = ". Give a .json_CBF file as the toolbox saved it.";

  private ToolboxFile() {}

  /** Returns the file's grid and values. */
  public static Meshgrid read(Path file) throws IOException {
    InputFiles.admit(file);
    if (Files.size(file) > MAX_BYTES) {
      throw new InvalidInputException(
          file + ": is larger than the limit of 4 GiB. Synthesize a table of this size instead.");
    }
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();
    Map<String, NumberArray> arrays = new HashMap<>();
    try (InputStream in = Files.newInputStream(file);
        JsonParser json = factory.createParser(in)) {
      if (json.nextToken() == JsonToken.START_OBJECT) {
        readObject(json, "", arrays);
        if (json.nextToken() != null) {
          throw new JsonParseException(json, "more follows the table");
        }
      }
    } catch (JsonProcessingException e) {
      throw new InvalidInputException(file + describe(e) + FIX, e);
    } catch (CharConversionException e) {
      throw new InvalidInputException(file + ": is not text" + FIX, e);
    }
    NumberArray domain = arrays.get(DOMAIN);
    NumberArray values = arrays.get(VALUES);
    if (domain == null || values == null) {
      throw new InvalidInputException(
          file + ": has no " + (domain == null ? DOMAIN : VALUES) + FIX);
    }
    return new Meshgrid(file.toString(), domain, values);
  }

  private static void readObject(JsonParser json, String prefix, Map<String, NumberArray> arrays)
      throws IOException {
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = prefix + json.currentName();
      JsonToken value = json.nextToken();
      if (key.equals(DOMAIN) || key.equals(VALUES)) {
        arrays.put(key, new NumberArray(json));
      } else if (prefix.isEmpty() && value == JsonToken.START_OBJECT) {
        readObject(json, key + ".", arrays);
      } else {
        json.skipChildren();
      }
    }
  }

  private static String describe(JsonProcessingException failure) {
    JsonLocation location = failure.getLocation();
    String cause = String.valueOf(failure.getOriginalMessage());
    boolean cutOff = failure instanceof JsonEOFException || cause.contains("end-of-input");
    return (location == null ? "" : ", line " + location.getLineNr())
        + ": "
        + (cutOff ? "the file is cut off" : cause.split(": | \\(for |, from `", 2)[0]);
  }
}
