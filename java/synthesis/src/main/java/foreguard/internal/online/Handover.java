package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.online.LiveProblem;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Gives H the lead where the fallback brakes before something that could be passed, and has found
 * no detour. H's gradient steers a machine that no single turn gets round. The fallback is calmer,
 * so it leads again once the way ahead is open. This only changes what is tried, so no status rests
 * on it.
 */
final class Handover {
  /** The machine is judged this often in a horizon, by where it would be at the next look. */
  private static final int LOOKS = 20;

  /** The braking bites if it gets less than this share as far as the baseline would take it. */
  private static final double BITES = 0.98;

  /** H leads for at most a horizon, and at most so many times at one place. */
  private static final int MOST_TURNS = 3;

  /** A place reaches as far as this share of the way ahead. */
  private static final double PLACE = 0.25;

  private final int mostTurns;
  private final WayAhead way;
  private final double look;
  private final int periodsPerLook;
  private final double[] place;

  private double placeRadius;
  private int turns;
  private int heldFor;
  private int leadLeft;

  /** Takes the range of each position, and infinity for the other states. */
  Handover(LiveProblem live, ModelDefinition model, double[] ranges) {
    Optional<StateRoles> roles = live.design.filter().fallback().map(Fallback::roles);
    mostTurns = roles.filter(known -> isSteeredDirectly(model, known)).isPresent() ? 0 : MOST_TURNS;
    PlanTiming timing = live.predictor.timing();
    look = timing.horizon() / LOOKS;
    periodsPerLook = PlanTiming.count(look, timing.period());
    way = new WayAhead(live, ranges, look);
    place = live.predictor.newState();
  }

  /**
   * Returns whether an input sets the rate of turn, at once or through a lag. The fallback's
   * detours then find the way round, and more calmly than H.
   */
  private static boolean isSteeredDirectly(ModelDefinition model, StateRoles roles) {
    List<Node> rates = model.rates();
    List<String> names = model.stateNames();
    List<Node> turning =
        IntStream.range(0, rates.size()).filter(roles::isHeading).mapToObj(rates::get).toList();
    Set<String> steering = Nodes.variables(turning);
    IntPredicate integratesAnInput =
        i -> {
          Set<String> used = Nodes.variables(List.of(rates.get(i)));
          return !used.contains(names.get(i))
              && model.inputNames().stream().anyMatch(used::contains);
        };
    return !turning.isEmpty()
        && IntStream.range(0, rates.size())
            .filter(i -> steering.contains(names.get(i)))
            .noneMatch(integratesAnInput);
  }

  void reset() {
    turns = 0;
    heldFor = 0;
    leadLeft = 0;
  }

  /** Returns whether H leads in a step, given the last input and whether that only held it back. */
  boolean leads(double[] state, double[] baseline, double[] last, boolean isHeld) {
    if (leadLeft > 0) {
      boolean isOpen = --leadLeft % periodsPerLook == 0 && !way.isBlocked(state, baseline);
      leadLeft = isOpen ? 0 : leadLeft;
      return leadLeft > 0;
    }
    turns = turns > 0 && way.distance(place, state) < placeRadius ? turns : 0;
    boolean isDue = isHeld && heldFor % periodsPerLook == 0 && turns < mostTurns;
    heldFor = isHeld ? heldFor + 1 : 0;
    if (isDue
        && way.travel(state, last, look) < BITES * way.travel(state, baseline, look)
        && way.isBlocked(state, baseline)
        && way.leadsRound()) {
      copy(state, place);
      placeRadius = PLACE * way.length();
      turns++;
      heldFor = 0;
      leadLeft = LOOKS * periodsPerLook;
    }
    return leadLeft > 0;
  }
}
