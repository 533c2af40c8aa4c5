/** Tables under disturbances: the plain table, lowered until feedback can keep it. */
package foreguard.internal.robust;
