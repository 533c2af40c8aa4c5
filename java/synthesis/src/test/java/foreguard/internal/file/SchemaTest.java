package foreguard.internal.file;

import static foreguard.internal.file.Samples.CART;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import foreguard.ExampleFiles;
import foreguard.Problem;
import foreguard.internal.expr.Scope;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the JSON Schema and the template in step with the reader. */
class SchemaTest {
  private static final String TEXT =
      TextFile.read(ExampleFiles.ROOT.resolve("schema/problem.schema.json"));
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(TEXT);

  private static Map<String, YamlNode> at(String... path) {
    YamlNode node = Yaml.parse("schema", TEXT);
    for (String key : path) {
      node = node.entries().get(key);
    }
    return node.entries();
  }

  private static boolean schemaAccepts(String text) {
    return SCHEMA.validate(text, InputFormat.YAML).isEmpty();
  }

  private static boolean readerAccepts(String text) {
    try {
      return Problem.parse(text).steps() > 0;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  /** Returns a problem in which any key may be set, with one key set or, by null, removed. */
  private static String with(String key, String value) {
    YamlNode root = Yaml.parse("cart", CART.replace("gap: y - r", "").replace("gap", "y"));
    root = Overrides.apply(root, "let", "null");
    root = Overrides.apply(root, "objective", "p-norm");
    root = Overrides.apply(root, "delta", "1");
    return YamlWriter.document(Overrides.apply(root, key, value));
  }

  @Test
  void bothKnowTheSameKeys() {
    assertThat(at("properties").keySet()).containsExactlyElementsOf(ProblemKeys.TOP);
    assertThat(at("properties", "states", "additionalProperties", "properties").keySet())
        .containsExactlyElementsOf(ProblemKeys.STATE);
    assertThat(at("properties", "inputs", "additionalProperties", "properties").keySet())
        .containsExactlyElementsOf(ProblemKeys.INPUT);
    assertThat(at("properties", "terminal", "properties").keySet())
        .containsExactlyElementsOf(ProblemKeys.TERMINAL);
  }

  static List<String> settings() {
    return ProblemKeys.TOP.stream().filter(key -> !key.equals("constants")).toList();
  }

  @ParameterizedTest
  @MethodSource("settings")
  void bothAcceptTheSameValues(String key) {
    Map<String, YamlNode> rule = at("properties", key);
    List<String> values = new ArrayList<>(List.of("null", "-1", "0", "0.5", "2", "[[2]]"));
    if (rule.containsKey("maximum")) {
      int most = rule.get("maximum").integer(new Scope());
      values.addAll(List.of("" + most, "" + (most + 1)));
    }
    if (rule.containsKey("enum")) {
      rule.get("enum").items().forEach(choice -> values.add(choice.text()));
    }
    // The reader also takes 0 for false, and the constant 0 as alpha.
    if (key.equals("saturate") || key.equals("alpha")) {
      values.remove("0");
    }
    for (String value : values) {
      String text = with(key, value);
      assertThat(schemaAccepts(text)).as("%s: %s", key, value).isEqualTo(readerAccepts(text));
    }
    if (rule.containsKey("default")) {
      assertThat(ExampleFiles.meaning(Problem.parse(with(key, rule.get("default").text()))))
          .isEqualTo(ExampleFiles.meaning(Problem.parse(with(key, "null"))));
    }
  }

  @ParameterizedTest
  @MethodSource("foreguard.ExampleFiles#names")
  void examplesAndWrittenFilesAreValid(String name) {
    assertThat(SCHEMA.validate(ExampleFiles.text(name), InputFormat.YAML)).isEmpty();
    assertThat(
            SCHEMA.validate(ExampleFiles.load(name).toBuilder().build().text(), InputFormat.YAML))
        .isEmpty();
  }

  @Test
  void theTemplateIsValidAlsoWithItsOptionalKeys() {
    String template = ProblemTemplate.text("my: robot");
    String full =
        template.replaceAll("(?m)^# ([a-z_]+: )(?!a state)", "$1").replace("\ngamma:", "\n#");

    assertThat(Problem.parse(template).name()).isEqualTo("my: robot");
    // Disturbances cannot be had together with a pose or a reduction.
    assertThat(
            Problem.parse(full.replace("\ndisturbances:", "\n#")).definition().scoresAtAllTimes())
        .isFalse();
    assertThat(
            Problem.parse(full.replaceAll("\n(pose|reduce):", "\n#"))
                .model()
                .definition()
                .isDisturbed())
        .isTrue();
    assertThat(schemaAccepts(template) && schemaAccepts(full)).isTrue();
    assertThat(ProblemKeys.TOP).allMatch(key -> template.matches("(?s).*\\b" + key + "\\b.*"));
  }
}
