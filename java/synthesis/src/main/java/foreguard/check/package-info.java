/** Sampled checks of whether a problem meets the method's assumptions, and a table is a barrier. */
package foreguard.check;
