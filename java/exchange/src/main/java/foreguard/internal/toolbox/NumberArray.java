package foreguard.internal.toolbox;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A rectangular array of numbers read from nested JSON lists, in C order. */
final class NumberArray {
  private static final int MAX_NUMBERS = 200_000_000;
  private static final int MAX_RANK = 33;

  final List<Integer> shape = new ArrayList<>();
  private double[] numbers = new double[256];
  private int count;

  /** Reads the list at the parser's current token. A null is NaN. */
  NumberArray(JsonParser json) throws IOException {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      throw new JsonParseException(json, "expected a list of numbers");
    }
    readList(json, 0);
  }

  double get(long index) {
    return numbers[Math.toIntExact(index)];
  }

  private void readList(JsonParser json, int depth) throws IOException {
    if (depth == shape.size()) {
      if (count > 0) {
        throw new JsonParseException(json, "a list stands where its neighbours are numbers");
      }
      if (depth == MAX_RANK) {
        throw new JsonParseException(json, "the lists are nested beyond the limit of " + MAX_RANK);
      }
      shape.add(0);
    }
    int length = 0;
    for (; json.nextToken() != JsonToken.END_ARRAY; length++) {
      if (json.currentToken() == JsonToken.START_ARRAY) {
        readList(json, depth + 1);
      } else {
        readNumber(json, depth);
      }
    }
    int expected = shape.set(depth, length);
    if (length == 0) {
      throw new JsonParseException(json, "a list is empty");
    }
    if (expected != 0 && expected != length) {
      throw new JsonParseException(
          json, "a list has " + length + " entries, but its neighbours have " + expected);
    }
  }

  private void readNumber(JsonParser json, int depth) throws IOException {
    boolean isNull = json.currentToken() == JsonToken.VALUE_NULL;
    if (!isNull && !json.currentToken().isNumeric()) {
      throw new JsonParseException(json, "expected a number");
    }
    if (depth != shape.size() - 1) {
      throw new JsonParseException(json, "a number stands where its neighbours are lists");
    }
    if (count == MAX_NUMBERS) {
      throw new JsonParseException(json, "an array is beyond the limit of " + count + " numbers");
    }
    if (count == numbers.length) {
      numbers = Arrays.copyOf(numbers, Math.min(MAX_NUMBERS, 2 * count));
    }
    numbers[count++] = isNull ? Double.NaN : json.getDoubleValue();
  }
}
