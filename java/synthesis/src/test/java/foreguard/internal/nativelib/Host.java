package foreguard.internal.nativelib;

import java.io.File;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An application with JavaCPP on its class path, which loads Foreguard as a plug-in twice in turn.
 * Its arguments are {@code classes} or {@code modules}, Foreguard's path, the problem, a folder for
 * the tables, and the megabytes that it holds outside the heap.
 */
final class Host {
  private static final List<Object> KEPT = new ArrayList<>();

  private Host() {}

  public static void main(String[] args) throws Exception {
    // This zeroes the memory, so all of it is resident.
    KEPT.add(ByteBuffer.allocateDirect(Integer.parseInt(args[4]) << 20));
    Path[] path = Stream.of(args[1].split(File.pathSeparator)).map(Path::of).toArray(Path[]::new);
    for (String table : List.of("first.npz", "second.npz")) {
      ClassLoader plugin = args[0].equals("modules") ? asModules(path) : asClasses(path);
      KEPT.add(plugin);
      Class<?> problems = plugin.loadClass("foreguard.Problem");
      Class<?> syntheses = plugin.loadClass("foreguard.Synthesis");
      Object problem = problems.getMethod("parse", String.class).invoke(null, args[2]);
      Object synthesis = syntheses.getMethod("of", problems).invoke(null, problem);
      syntheses.getMethod("runAndSave", Path.class).invoke(synthesis, Path.of(args[3], table));
      System.out.println("module " + syntheses.getModule().getName());
    }
  }

  private static ClassLoader asClasses(Path[] path) throws Exception {
    var urls = new URL[path.length];
    for (int i = 0; i < path.length; i++) {
      urls[i] = path[i].toUri().toURL();
    }
    return new URLClassLoader(urls, ClassLoader.getSystemClassLoader());
  }

  private static ClassLoader asModules(Path[] path) {
    ModuleLayer boot = ModuleLayer.boot();
    Configuration modules =
        boot.configuration()
            .resolve(ModuleFinder.of(path), ModuleFinder.of(), Set.of("foreguard.synthesis"));
    return boot.defineModulesWithOneLoader(modules, ClassLoader.getSystemClassLoader())
        .findLoader("foreguard.synthesis");
  }

  /** Prints how many threads loading the libraries adds that are not the JVM's. */
  static final class Threads {
    private Threads() {}

    public static void main(String[] args) throws Exception {
      long before = namesakes();
      NativeLibrary.load();
      System.out.println(namesakes() - before);
    }

    /** A native thread inherits the name of its maker, while the JVM names each of its own. */
    private static long namesakes() throws Exception {
      String name = Files.readString(Path.of("/proc/thread-self/comm"));
      long count = 0;
      try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
        for (Path task : tasks.toList()) {
          count += Files.readString(task.resolve("comm")).equals(name) ? 1 : 0;
        }
      }
      return count;
    }
  }
}
