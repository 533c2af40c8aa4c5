/** What the checks share: sampled states, variants of the problem, and their solves. */
package foreguard.internal.diagnosis;
