/** The parts of the online filter that join the solver to the runtime's step. */
package foreguard.internal.online;
