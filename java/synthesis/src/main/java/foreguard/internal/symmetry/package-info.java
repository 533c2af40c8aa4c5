/** Periodic axes and symmetries: checking them, and sorting the nodes of a grid into orbits. */
package foreguard.internal.symmetry;
