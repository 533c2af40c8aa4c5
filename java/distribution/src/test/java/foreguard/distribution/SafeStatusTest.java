package foreguard.distribution;

import static com.tngtech.archunit.core.domain.JavaModifier.FINAL;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.core.domain.JavaModifier.STATIC;
import static foreguard.distribution.ArchitectureTest.PRODUCT;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import foreguard.runtime.FilterStatus;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Only the verifier can produce a safe status, by the compiled code of all modules. {@code
 * PlanVerifierTest} shows that it cannot be talked into one.
 */
class SafeStatusTest {
  private static final String INTERNAL = "foreguard.runtime.internal.";
  private static final JavaClass STATUS = PRODUCT.get(FilterStatus.class);

  private static Stream<String> places(Stream<? extends JavaAccess<?>> accesses) {
    return accesses
        .filter(access -> !access.getOriginOwner().equals(STATUS))
        .map(
            access -> access.getOriginOwner().getSimpleName() + "." + access.getOrigin().getName());
  }

  @Test
  void onlyTheVerifierAndThePapersFilterNameASafeStatus() {
    var uses =
        Arrays.stream(FilterStatus.values())
            .filter(FilterStatus::isSafe)
            .flatMap(safe -> STATUS.getField(safe.name()).getAccessesToSelf().stream());

    assertThat(places(uses)).containsOnly("PlanVerifier.certify", "PaperFilter.status");
  }

  @Test
  void noMethodThatGivesAStatusLooksOneUpByNumberOrName() {
    var lookups =
        STATUS.getMethodCallsToSelf().stream()
            .filter(call -> call.getName().startsWith("value"))
            .filter(
                call ->
                    call.getOriginOwner().getMethods().stream()
                        .anyMatch(method -> method.getRawReturnType().equals(STATUS)));

    assertThat(places(lookups)).isEmpty();
  }

  @Test
  void bothAreCalledByTheOneStepAlone() {
    var calls =
        Stream.of("verifier.PlanVerifier", "filter.PaperFilter")
            .flatMap(name -> PRODUCT.get(INTERNAL + name).getMethodCallsToSelf().stream())
            .filter(call -> call.getTarget().getRawReturnType().equals(STATUS));

    assertThat(places(calls)).containsExactly("Filter.step", "Filter.step");
  }

  @Test
  void noOtherPackageCanMakeOrFillAPlan() {
    JavaClass plan = PRODUCT.get(INTERNAL + "verifier.Plan");

    assertThat(plan.getFields()).isNotEmpty().noneMatch(it -> it.getModifiers().contains(PUBLIC));
    assertThat(plan.getConstructors()).noneMatch(it -> it.getModifiers().contains(PUBLIC));
  }

  @Test
  void theRuntimeKeepsNoStateOutsideItsObjects() {
    var statics =
        PRODUCT.stream()
            .filter(type -> type.getName().startsWith("foreguard.runtime."))
            .flatMap(type -> type.getFields().stream())
            .filter(field -> field.getModifiers().contains(STATIC));

    assertThat(statics).isNotEmpty().allMatch(field -> field.getModifiers().contains(FINAL));
  }
}
