package foreguard.internal.expr;

import foreguard.runtime.internal.arm.Linkage;
import java.util.List;

/** The links of a robot, at the positions of its joints. */
public record Links(Linkage linkage, List<Node> positions) implements Region {
  /** What a problem file calls them. */
  public static final String NAME = "robot";
}
