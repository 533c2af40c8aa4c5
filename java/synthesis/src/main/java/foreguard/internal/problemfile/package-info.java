/** Reads the settings of a problem from a YAML document, and writes them as one. */
package foreguard.internal.problemfile;
