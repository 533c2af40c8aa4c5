package foreguard.exchange;

/**
 * The most memory that an export to C needs, in bytes.
 *
 * @param flash any table, the maps and the code, without the C library's functions
 * @param ram one filter, with the default limits on obstacles, points and delay
 * @param stack any one call
 */
public record Footprint(long flash, long ram, long stack) {}
