/**
 * From expressions to tapes: a simplifying graph, its exact sparse derivatives, the splitting of
 * kinks into smooth rows, and the compiler.
 */
package foreguard.internal.symbolic;
