/** Files that are tried before the work starts, and words for their failures. */
package foreguard.internal.disk;
