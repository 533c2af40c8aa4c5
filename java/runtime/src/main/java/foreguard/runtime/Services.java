package foreguard.runtime;

import java.util.ServiceLoader;

/**
 * Finds what implements this package's entry points. The internal packages use its values, so it
 * must not name any of their classes in turn. {@code module-info.java} lists the implementations.
 */
final class Services {
  private Services() {}

  static <S> S find(Class<S> service) {
    return ServiceLoader.load(service, service.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "META-INF/services/"
                        + service.getName()
                        + " is missing; when you repackage the foreguard-runtime jar, keep that folder"));
  }
}
