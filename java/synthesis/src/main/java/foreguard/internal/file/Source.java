package foreguard.internal.file;

import foreguard.runtime.InvalidInputException;

/** Where YAML text comes from: a file, whose lines are worth naming, or an override. */
record Source(String name, boolean hasLines) {
  String at(int line) {
    return hasLines ? name + ", line " + line : name;
  }

  InvalidInputException error(int line, String causeAndFix) {
    return new InvalidInputException(at(line) + ": " + causeAndFix);
  }
}
