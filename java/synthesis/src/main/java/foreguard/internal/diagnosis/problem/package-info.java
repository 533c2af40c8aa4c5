/** Checks of a problem's assumptions, by fresh solves at sampled states. */
package foreguard.internal.diagnosis.problem;
