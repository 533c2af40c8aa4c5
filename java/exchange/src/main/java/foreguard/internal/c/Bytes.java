package foreguard.internal.c;

/** The most memory that some part of an export takes. */
record Bytes(long flash, long ram, long stack) {
  Bytes plus(Bytes other) {
    return new Bytes(flash + other.flash, ram + other.ram, stack + other.stack);
  }
}
