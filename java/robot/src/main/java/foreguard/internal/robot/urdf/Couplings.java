package foreguard.internal.robot.urdf;

import foreguard.internal.expr.Names;
import foreguard.internal.robot.mechanism.Joint;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the joints that move on their own, their limits, and how the others follow them. */
final class Couplings {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final List<String> TYPES = List.of("revolute", "continuous", "prismatic", "fixed");

  private final Map<String, Element> elements = new LinkedHashMap<>();
  private final Map<String, Double> locked;
  private final List<Element> free = new ArrayList<>();

  /** A joint's position is {@code multiplier * q[coordinate] + offset}. */
  record Coupling(int coordinate, double multiplier, double offset) {
    boolean moves() {
      return multiplier != 0;
    }
  }

  /** Takes the joints in the tree's order. */
  Couplings(List<Element> joints, Map<String, Double> locked) {
    this.locked = locked;
    for (Element joint : joints) {
      checkType(joint);
      elements.put(joint.get("name"), joint);
      if (!isFixed(joint)
          && joint.find("mimic").isEmpty()
          && !locked.containsKey(joint.get("name"))) {
        free.add(joint);
      }
    }
    locked.forEach(this::checkLock);
  }

  private static void checkType(Element joint) {
    String type = joint.get("type");
    if (type.equals("floating") || type.equals("planar")) {
      throw joint.error(
          "the joint '%s' is %s, but the robot needs a fixed base. Make it fixed, or write it as prismatic and revolute joints."
              .formatted(joint.get("name"), type));
    }
    if (!TYPES.contains(type)) {
      throw joint.error(Names.unknown("type of joint", type, TYPES));
    }
  }

  private void checkLock(String name, double position) {
    Element joint = elements.get(name);
    if (joint == null) {
      List<String> movable =
          elements.values().stream()
              .filter(other -> !isFixed(other))
              .map(other -> other.get("name"))
              .toList();
      throw new InvalidInputException("locked: " + Names.unknown("joint", name, movable));
    }
    Joint limits = isFixed(joint) ? new Joint(name, false, 0, 0, 0, 0) : stated(joint);
    if (!(Double.isFinite(position) && limits.lower() <= position && position <= limits.upper())) {
      throw joint.error(
          "the joint '%s' is locked at %s, outside its limits. Lock it between %s and %s."
              .formatted(name, position, limits.lower(), limits.upper()));
    }
    if (!isFixed(joint) && joint.find("mimic").isPresent() && of(leader(joint)).moves()) {
      throw joint.error(
          "the joint '%s' is locked, but mimics '%s', which moves. Lock that one."
              .formatted(name, leader(joint).get("name")));
    }
  }

  private static boolean isFixed(Element joint) {
    return joint.get("type").equals("fixed");
  }

  static boolean isPrismatic(Element joint) {
    return joint.get("type").equals("prismatic");
  }

  private Element leader(Element joint) {
    Element mimic = joint.child("mimic");
    Element leader = elements.get(mimic.get("joint"));
    if (leader == null) {
      throw mimic.error(Names.unknown("joint", mimic.get("joint"), elements.keySet()));
    }
    return leader;
  }

  Coupling of(Element joint) {
    double multiplier = 1;
    double offset = 0;
    Element next = joint;
    for (int steps = 0; steps < elements.size(); steps++) {
      if (free.contains(next)) {
        return new Coupling(free.indexOf(next), multiplier, offset);
      }
      if (isFixed(next) || locked.containsKey(next.get("name"))) {
        return new Coupling(
            -1, 0, offset + multiplier * locked.getOrDefault(next.get("name"), 0.0));
      }
      offset += multiplier * next.child("mimic").number("offset", 0);
      multiplier *= next.child("mimic").number("multiplier", 1);
      next = leader(next);
    }
    throw joint.error(
        "the joint '%s' mimics a circle of joints. Remove one <mimic>."
            .formatted(joint.get("name")));
  }

  /** Returns the joints that move on their own, within the limits of their followers too. */
  List<Joint> joints() {
    List<Joint> joints = new ArrayList<>(free.stream().map(Couplings::stated).toList());
    for (Element joint : elements.values()) {
      Coupling coupling = of(joint);
      if (coupling.moves()) {
        int leader = coupling.coordinate();
        joints.set(leader, narrowed(joints.get(leader), stated(joint), coupling));
      }
    }
    return List.copyOf(joints);
  }

  /** Grippers are published with followers whose range, if it were true, would allow no motion. */
  private static Joint narrowed(Joint leader, Joint follower, Coupling coupling) {
    double from = (follower.lower() - coupling.offset()) / coupling.multiplier();
    double to = (follower.upper() - coupling.offset()) / coupling.multiplier();
    double lower = Math.max(leader.lower(), Math.min(from, to));
    double upper = Math.min(leader.upper(), Math.max(from, to));
    return new Joint(
        leader.name(),
        leader.prismatic(),
        lower < upper ? lower : leader.lower(),
        lower < upper ? upper : leader.upper(),
        Math.min(leader.speed(), follower.speed() / Math.abs(coupling.multiplier())),
        leader.effort());
  }

  /** CAD exporters write zeros for the limits that nobody gave them. */
  private static Joint stated(Element joint) {
    Element limit = joint.childOrEmpty("limit");
    boolean continuous = joint.get("type").equals("continuous");
    double lower = continuous ? 0 : limit.number("lower", 0);
    double upper = continuous ? 0 : limit.number("upper", 0);
    if (lower > upper) {
      throw limit.error(
          "the lower limit of '%s' is above its upper limit. Swap them."
              .formatted(joint.get("name")));
    }
    boolean unlimited = lower == 0 && upper == 0;
    double speed = limit.number("velocity", 0);
    double effort = limit.number("effort", 0);
    return new Joint(
        joint.get("name"),
        isPrismatic(joint),
        unlimited ? -NONE : lower,
        unlimited ? NONE : upper,
        speed > 0 ? speed : NONE,
        effort > 0 ? effort : NONE);
  }
}
