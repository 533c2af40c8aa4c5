/** Tables that are synthesized on first use, for whatever runs a problem in closed loop. */
package foreguard.internal.cache;
