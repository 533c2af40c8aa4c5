/** Keeps finished work on disk, so that a run that dies can be resumed. */
package foreguard.internal.checkpoint;
