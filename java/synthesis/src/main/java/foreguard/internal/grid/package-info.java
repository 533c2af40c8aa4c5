/** Cuts a grid into batches, has threads or a cluster solve them, and fills the table. */
package foreguard.internal.grid;
