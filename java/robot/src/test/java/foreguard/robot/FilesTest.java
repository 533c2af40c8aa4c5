package foreguard.robot;

import static foreguard.robot.Urdfs.joint;
import static foreguard.robot.Urdfs.solid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.internal.robot.urdf.Urdf;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
  private static final String LINKS = "<link name='a'/><link name='b'/>";

  @TempDir Path folder;

  private double[] mesh(String attributes) throws IOException {
    Path urdf =
        Urdfs.write(
            folder, solid("a", "<mesh " + attributes + "/>").replace("collision", "visual"));
    return Urdf.read(urdf, List.of(folder.resolve("share")), Map.of())
        .link("a")
        .shape()
        .coordinates();
  }

  private void assertRefused(Robot.Builder robot, String... words) {
    assertThatThrownBy(robot::load)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aBinaryStlMayBeginWithSolidAndBeNamedInEachWay() throws IOException {
    var stl = ByteBuffer.allocate(134).order(ByteOrder.LITTLE_ENDIAN);
    stl.put("solid part".getBytes(StandardCharsets.US_ASCII))
        .putInt(80, 1)
        .putFloat(96, 1)
        .putFloat(112, 2)
        .putFloat(128, 3);
    Path file = Files.createDirectories(folder.resolve("share/kit")).resolve("a b.STL");
    Files.write(file, stl.array());
    for (String name :
        List.of(
            "package://kit/a b.STL",
            "package:///kit/a b.STL",
            "share\\kit\\a b.STL",
            "" + file.toUri())) {
      assertThat(mesh("filename='" + name + "' scale='-1 2 1'"))
          .containsExactly(new double[] {-1, 0, 0, 0, 4, 0, 0, 0, 3}, within(0.0));
    }
    Files.write(file, Arrays.copyOf(stl.array(), 120));
    assertThatThrownBy(() -> mesh("filename='" + file + "'"))
        .hasMessageContainingAll("a b.STL", "cut short");
  }

  @Test
  void aDaeHasItsUnitAndNodesButNotItsUpAxis() throws IOException {
    Files.writeString(
        folder.resolve("m.dae"),
        """
        <COLLADA><asset><unit meter="0.1"/><up_axis>Y_UP</up_axis></asset>
        <library_geometries><geometry id="g"><mesh>
          <source id="s"><float_array>1 0 0 0 2 0 0 0 3</float_array></source>
          <vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
          <polylist><input semantic="NORMAL" offset="0"/><input semantic="VERTEX" source="#v" offset="1"/>
            <vcount>3</vcount><p>9 0 9 1 9 2</p></polylist>
        </mesh></geometry></library_geometries>
        <library_nodes><node id="n"><rotate>0 0 1 90</rotate><instance_geometry url="#g"/></node></library_nodes>
        <library_visual_scenes><visual_scene id="w">
          <node><matrix>1 0 0 5 0 1 0 0 0 0 1 0 0 0 0 1</matrix><instance_node url="#n"/></node>
        </visual_scene></library_visual_scenes>
        <scene><instance_visual_scene url="#w"/></scene></COLLADA>
        """);
    assertThat(mesh("filename='m.dae'"))
        .containsExactly(new double[] {0.5, 0.1, 0, 0.3, 0, 0, 0.5, 0, 0.3}, within(1e-15));
  }

  @Test
  void aWarpedQuadHasBothOfItsDiagonals() throws IOException {
    Files.writeString(folder.resolve("m.obj"), "v 0 0 0\nv 1 0 0\nv 1 1 1\nv 0 1 0\nf 1 2 3 4\n");
    assertThat(mesh("filename='m.obj'"))
        .containsSequence(0, 0, 0, 1, 0, 0, 1, 1, 1)
        .containsSequence(1, 0, 0, 0, 1, 0, 0, 0, 0);
  }

  @Test
  void zeroLimitsAreNoneAndAFollowerNarrowsItsLeader() throws IOException {
    String text =
        LINKS
            + "<link name='c'/>"
            + joint("a", "b", "revolute", "<limit lower='0' upper='0' effort='0' velocity='0'/>")
            + joint(
                "b",
                "c",
                "revolute",
                "<limit lower='-1' upper='3' velocity='4'/><mimic joint='b' multiplier='-2' offset='1'/>");
    assertThat(Robot.from(Urdfs.write(folder, text)).load().joints())
        .containsExactly(new Robot.Joint("b", false, -1, 1, 2, Double.POSITIVE_INFINITY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          floating | <axis/>                          | fixed base
          planar   | <axis/>                          | fixed base
          revolute | <origin xyz='0,5 0 0'/>          | not a finite number
          revolute | <origin rpy='0 1'/>              | Write 3 numbers
          revolute | <origin xyz='${length} 0 0'/>    | Expand it first
          revolute | <xacro:insert_block name='x'/>   | Expand it first
          revolute | <xi:include href='other.urdf'/>  | not followed
          revolute | <axis xyz='0 0 0'/>              | no direction
          revolute | <limit lower='1' upper='-1'/>    | Swap
          revolute | <mimic joint='b'/>               | circle
          revolute | <limit>                          | well-formed
          """)
  void aFaultyJointIsNamedByItsLine(String type, String content, String words) throws IOException {
    assertRefused(
        Robot.from(Urdfs.write(folder, LINKS + joint("a", "b", type, content))),
        "r.urdf:2:",
        words);
  }

  @Test
  void otherFaultsNameTheirFix() throws IOException {
    assertRefused(Robot.from(Urdfs.write(folder, LINKS)), "join or remove");
    String loop = LINKS + joint("a", "b", "fixed", "") + joint("b", "a", "fixed", "");
    assertRefused(Robot.from(Urdfs.write(folder, loop)), "closes a loop");
    String missing = solid("a", "<mesh filename='package://kit/m.stl'/>");
    assertRefused(Robot.from(Urdfs.write(folder, missing)), "r.urdf:2:", "'kit' under packages");
    assertRefused(Robot.from(Urdfs.ARM).lock("elbo", 0), "elbo", "elbow");
    assertRefused(Robot.from(Urdfs.ARM).lock("elbow", 3), "between -2.8 and 2.8");
    assertRefused(Robot.from(Urdfs.ARM).lock("grip_mirror", 0), "mimics 'grip'");
    assertRefused(Robot.from(Urdfs.ARM).srdf(Urdfs.ARM), "not an SRDF");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[<!ENTITY e SYSTEM 'ENTITY_FILE'>]",
        "SYSTEM 'DTD_FILE'",
        "[<!ENTITY % p SYSTEM 'DTD_FILE'> %p;]"
      })
  void xmlReachesNoOtherFile(String declaration) throws IOException {
    Path entity = Files.writeString(folder.resolve("e.xml"), "<link name='a'/>");
    Path dtd = Files.writeString(folder.resolve("e.dtd"), "<!ENTITY e \"<link name='a'/>\">");
    String type =
        declaration
            .replace("ENTITY_FILE", "" + entity.toUri())
            .replace("DTD_FILE", "" + dtd.toUri());
    Path urdf =
        Files.writeString(
            folder.resolve("r.urdf"), "<!DOCTYPE robot " + type + "><robot>&e;</robot>");
    assertRefused(Robot.from(urdf), "not expanded");
  }
}
