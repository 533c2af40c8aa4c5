/** Transcribes a problem into tapes, and solves its nodes with the native library. */
package foreguard.internal.solver;
