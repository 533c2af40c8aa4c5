/**
 * The Java side of the Python package, which alone calls it. A call across JPype costs as much as
 * fifty queries, so numbers travel in buffers that NumPy shares, and a call does a block of work.
 */
package foreguard.cli.python;
