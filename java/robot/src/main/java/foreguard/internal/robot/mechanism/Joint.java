package foreguard.internal.robot.mechanism;

/**
 * A joint that moves on its own, and so one coordinate of the robot. A limit that the file does not
 * state is infinite.
 */
public record Joint(
    String name, boolean prismatic, double lower, double upper, double speed, double effort) {}
