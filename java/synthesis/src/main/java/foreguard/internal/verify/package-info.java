/** Many closed loops from random safe starts, under baselines that seek the constraint. */
package foreguard.internal.verify;
