/** Where a synthesis runs, how far it has come, and what it would cost. */
package foreguard.execution;
