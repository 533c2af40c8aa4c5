/** Turns the settings of a problem into a checked definition. */
package foreguard.internal.assembly;
