/** Completes a problem: its terminal set, horizon, steps, gamma, delta and grid. */
package foreguard.internal.derive;
