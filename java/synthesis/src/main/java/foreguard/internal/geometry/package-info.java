/** Numerical checks that a system allows a pose or a reduction. */
package foreguard.internal.geometry;
