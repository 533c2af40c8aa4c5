/** Models and problems, as they are written and as they are defined. */
package foreguard.internal.problem;
