/** The one closed loop: a controller, the safety filter, a plant and obstacles that may move. */
package foreguard.internal.loop;
