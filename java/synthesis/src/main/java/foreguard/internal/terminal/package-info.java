/** Derives a terminal set from a fallback: the states from which that keeps h for ever. */
package foreguard.internal.terminal;
