package foreguard.robot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Small URDFs for tests. */
final class Urdfs {
  static final Path ARM = Path.of(System.getProperty("foreguard.root"), "examples/arm/arm.urdf");

  private Urdfs() {}

  static Path write(Path folder, String content) throws IOException {
    return Files.writeString(folder.resolve("r.urdf"), "<robot name='r'>\n" + content + "</robot>");
  }

  /** Returns a joint that is named after its child, without that link. */
  static String joint(String parent, String child, String type, String content) {
    return "<joint name='%s' type='%s'><parent link='%s'/><child link='%s'/>%s</joint>"
        .formatted(child, type, parent, child, content);
  }

  static String solid(String name, String geometry) {
    return "<link name='%s'><collision><geometry>%s</geometry></collision></link>"
        .formatted(name, geometry);
  }
}
