/** The parts of the checks that need no solver, which synthesis also uses for its warnings. */
package foreguard.internal.check;
