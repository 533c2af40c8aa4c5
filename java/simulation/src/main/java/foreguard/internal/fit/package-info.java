/** Fitting a model's constants and its delay to a log, and bounding what is left. */
package foreguard.internal.fit;
