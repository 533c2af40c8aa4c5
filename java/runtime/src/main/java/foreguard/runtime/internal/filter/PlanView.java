package foreguard.runtime.internal.filter;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.HeldPlan;
import java.util.Objects;

/**
 * Shows users the plan of a filter's last step.
 *
 * @param states how many of the states are the user's. An online filter may add the time
 * @param showsEnd whether the plan's end is one more entry, as online, where it is in F
 */
public record PlanView(FilterState filter, int states, boolean showsEnd) implements HeldPlan {
  @Override
  public int size() {
    int size = filter.plan().size();
    return showsEnd && size > 0 ? size + 1 : size;
  }

  @Override
  public double time(int index) {
    return filter.time() + filter.plan().ahead(Objects.checkIndex(index, size()));
  }

  @Override
  public void state(int index, double[] state) {
    Require.length("state", state.length, states);
    copy(filter.plan().state(Objects.checkIndex(index, size())), state);
  }

  @Override
  public void input(int index, double[] input) {
    Require.length("input", input.length, filter.standIns.baseline.length);
    filter.plan().copyInput(Objects.checkIndex(index, size()), input);
  }
}
