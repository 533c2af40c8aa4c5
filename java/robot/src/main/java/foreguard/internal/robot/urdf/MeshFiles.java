package foreguard.internal.robot.urdf;

import de.javagl.obj.FloatTuple;
import de.javagl.obj.Obj;
import de.javagl.obj.ObjFace;
import de.javagl.obj.ObjReader;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.file.TextFile;
import foreguard.internal.robot.solid.Mesh;
import foreguard.internal.robot.solid.Vec;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the meshes that a URDF names, and reads each once. */
final class MeshFiles {
  private final Path urdf;
  private final List<Path> packageFolders;
  private final Map<Path, Mesh> meshes = new HashMap<>();

  /** Packages are looked for in the given folders, and then in those above the URDF. */
  MeshFiles(Path urdf, List<Path> packages) {
    this.urdf = urdf;
    packageFolders = new ArrayList<>();
    packages.forEach(folder -> packageFolders.add(folder.toAbsolutePath().normalize()));
    Path file = urdf.toAbsolutePath().normalize();
    for (Path above = file.getParent(); above != null; above = above.getParent()) {
      packageFolders.add(above);
    }
  }

  /** Returns the mesh of a {@code <mesh>}, before its scale. */
  Mesh read(Element mesh) {
    return meshes.computeIfAbsent(find(mesh), MeshFiles::read);
  }

  private Path find(Element mesh) {
    String name = mesh.get("filename").strip().replace('\\', '/');
    String[] parts = name.split("://", 2);
    String scheme = parts.length == 1 ? "file" : parts[0];
    boolean packaged = !scheme.equals("file");
    String path = packaged ? parts[1].replaceFirst("^/+", "") : parts[parts.length - 1];
    if (!List.of("file", "package", "model").contains(scheme)) {
      throw mesh.error("the mesh " + name + " is not a local file. Save it, and write its path.");
    }
    String unescaped =
        URLDecoder.decode(
            path.replaceAll("%(?![2-9A-Fa-f]\\p{XDigit})", "%25").replace("+", "%2B"),
            StandardCharsets.UTF_8);
    for (String spelling : List.of(path, unescaped)) {
      for (Path place : packaged ? inPackages(spelling) : List.of(urdf.resolveSibling(spelling))) {
        if (Files.isRegularFile(place)) {
          return place;
        }
      }
    }
    throw mesh.error(
        packaged
            ? "the mesh %s was not found. List the folder that holds '%s' under packages, and check that the file is in it."
                .formatted(name, path.split("/", 2)[0])
            : "the mesh %s was not found at %s. Correct its path, which starts at the URDF's folder."
                .formatted(name, urdf.toAbsolutePath().resolveSibling(path)));
  }

  /** A folder may hold the package, or be it. */
  private List<Path> inPackages(String path) {
    String[] parts = path.split("/+", 2);
    List<Path> places = new ArrayList<>();
    for (Path folder : packageFolders) {
      places.add(folder.resolve(path));
      if (parts.length == 2 && folder.endsWith(parts[0])) {
        places.add(folder.resolve(parts[1]));
      }
    }
    return places;
  }

  private static Mesh read(Path file) {
    try {
      Mesh mesh =
          switch (OutputFile.extension(file)) {
            case "stl" -> Stl.read(Xml.bytes(file));
            case "obj" -> obj(TextFile.decode(Xml.bytes(file)));
            case "dae" -> Collada.read(file);
            default ->
                throw new InvalidInputException(
                    "this format is not supported. Convert the mesh to STL, OBJ or DAE.");
          };
      if (mesh.isEmpty()) {
        throw new InvalidInputException("it has no faces. Export the mesh again.");
      }
      return mesh;
    } catch (InvalidInputException e) {
      String message = String.valueOf(e.getMessage());
      throw message.startsWith(file + ":")
          ? e
          : new InvalidInputException(file + ": " + message, e);
    }
  }

  private static Mesh obj(String text) {
    var mesh = new Mesh.Builder();
    try {
      Obj obj = ObjReader.read(new StringReader(text));
      for (int i = 0; i < obj.getNumFaces(); i++) {
        ObjFace face = obj.getFace(i);
        List<Vec> corners = new ArrayList<>();
        for (int k = 0; k < face.getNumVertices(); k++) {
          FloatTuple vertex = obj.getVertex(face.getVertexIndex(k));
          corners.add(new Vec(vertex.getX(), vertex.getY(), vertex.getZ()));
        }
        mesh.polygon(corners);
      }
    } catch (IOException | IndexOutOfBoundsException e) {
      throw new InvalidInputException(
          "a vertex or a face is malformed (" + e.getMessage() + "). Export the mesh again.", e);
    }
    return mesh.build();
  }
}
