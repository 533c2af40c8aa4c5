/**
 * Reads occupancy maps: ROS's files and images, and the form in which a problem's text has them.
 */
package foreguard.internal.map;
