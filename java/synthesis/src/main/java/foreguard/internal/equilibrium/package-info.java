/** Derives a terminal set around an equilibrium, on plain numbers. */
package foreguard.internal.equilibrium;
