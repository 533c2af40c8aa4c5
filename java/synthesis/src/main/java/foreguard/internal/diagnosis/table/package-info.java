/** Checks of a table's values, its grid and its closed loop. */
package foreguard.internal.diagnosis.table;
