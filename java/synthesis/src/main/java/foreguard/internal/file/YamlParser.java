package foreguard.internal.file;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Builds {@link YamlNode}s from the YAML library's events. It counts as it goes, so that a document
 * over a limit is refused before it fills the heap, and it constructs no other objects.
 */
final class YamlParser {
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  private static final Pattern CORE_TAG =
      Pattern.compile("tag:yaml\\.org,2002:(str|int|float|bool|map|seq)");
  private static final Pattern NUMBERS = Pattern.compile("[-+0-9.eE]+");
  private static final String MERGE_KEY = "<<";

  private record Anchored(YamlNode node, long values, long characters, int depth) {}

  private final Source source;
  private final Parser events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long values;
  private long characters;
  private int aliases;
  private int deepest;

  YamlParser(Source source, String text) {
    this.source = source;
    // With a smaller buffer, the library copies a long scalar once for every refill.
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 2).build();
    events = new ParserImpl(settings, new StreamReader(settings, text));
  }

  YamlNode document() {
    YamlNode root = YamlNode.empty(source.at(1));
    events.next();
    while (events.next().getEventId() == Event.ID.DocumentStart) {
      YamlNode next = node(0, false);
      if (root.kind() == YamlNode.Kind.EMPTY) {
        root = next;
      } else if (next.kind() != YamlNode.Kind.EMPTY) {
        throw next.error("a second YAML document starts here; keep one in each file");
      }
      events.next();
    }
    return root;
  }

  private YamlNode node(int depth, boolean inBrackets) {
    NodeEvent event = (NodeEvent) events.next();
    int line = line(event);
    if (event instanceof AliasEvent alias) {
      return alias(alias.getAlias().getValue(), depth, line);
    }
    long valuesBefore = values;
    long charactersBefore = characters;
    int deepestBefore = deepest;
    deepest = 0;
    count(1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, depth, line);
    YamlNode node =
        event instanceof CollectionStartEvent start
            ? collection(start, depth, line)
            : scalar((ScalarEvent) event, inBrackets, line);
    Anchored anchored =
        new Anchored(node, values - valuesBefore, characters - charactersBefore, deepest - depth);
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private YamlNode alias(String name, int depth, int line) {
    check(Limit.YAML_ALIASES, ++aliases, line);
    Anchored target = anchors.get(name);
    if (target == null) {
      throw source.error(
          line,
          "the alias %s has no complete anchor before it; define one with &, or remove the *"
              .formatted(Names.quote("*" + name)));
    }
    count(target.values(), target.characters(), depth + target.depth(), line);
    return target.node().from(source.at(line));
  }

  private YamlNode scalar(ScalarEvent event, boolean inBrackets, int line) {
    event.getTag().ifPresent(tag -> checkTag(tag, line));
    String text = event.getValue();
    if (event.isPlain() && NULLS.contains(text)) {
      return YamlNode.empty(source.at(line));
    }
    if (inBrackets && event.isPlain() && text.lastIndexOf('(') >= 0 && !isBalanced(text)) {
      throw source.error(
          line,
          Names.quote(text)
              + " lacks a ), or is cut at a comma, which ends a value inside { } or [ ];"
              + " close it, or put the whole expression in quotes");
    }
    return YamlNode.scalar(text, source.at(line));
  }

  private YamlNode collection(CollectionStartEvent start, int depth, int line) {
    start.getTag().ifPresent(tag -> checkTag(tag, line));
    YamlNode node =
        start.getEventId() == Event.ID.MappingStart
            ? YamlNode.map(entries(depth + 1, start.isFlow()), source.at(line))
            : YamlNode.list(items(depth + 1, start.isFlow()), source.at(line));
    events.next();
    return node;
  }

  private List<YamlNode> items(int depth, boolean inBrackets) {
    List<YamlNode> items = new ArrayList<>();
    Event previous = events.peekEvent();
    while (!events.checkEvent(Event.ID.SequenceEnd)) {
      Event next = events.peekEvent();
      if (previous instanceof ScalarEvent left && next instanceof ScalarEvent right) {
        checkCut(left, right);
      }
      previous = next;
      items.add(node(depth, inBrackets));
    }
    return items;
  }

  private Map<String, YamlNode> entries(int depth, boolean inBrackets) {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    List<YamlNode> merged = new ArrayList<>();
    while (!events.checkEvent(Event.ID.MappingEnd)) {
      YamlNode keyNode = node(depth, inBrackets);
      if (keyNode.kind() != YamlNode.Kind.SCALAR) {
        throw keyNode.error("a key is missing or is not a word; write key: value");
      }
      String key = keyNode.text().strip();
      if (key.length() > 4 * Limit.NAME_LENGTH.most()) {
        throw keyNode.error(Limit.NAME_LENGTH.message());
      }
      YamlNode value = node(depth, inBrackets).from(keyNode.origin());
      if (inBrackets && value.kind() == YamlNode.Kind.EMPTY) {
        checkLoneKey(key, value);
      }
      YamlNode earlier = entries.get(key);
      if (earlier != null) {
        throw value.error(earlier.duplicate(key));
      }
      if (key.equals(MERGE_KEY)) {
        merged.addAll(value.items());
      } else {
        entries.put(key, value);
      }
    }
    for (YamlNode defaults : merged) {
      defaults.entries().forEach(entries::putIfAbsent);
    }
    return entries;
  }

  /** A decimal comma makes two items of {@code [x - 1,5]}, whereas {@code [1,5]} is meant so. */
  private void checkCut(ScalarEvent left, ScalarEvent right) {
    int end = left.getEndMark().map(Mark::getIndex).orElse(0);
    int start = right.getStartMark().map(Mark::getIndex).orElse(0);
    if (start == end + 1 && isWord(left) && isWord(right)) {
      String before = left.getValue();
      String after = right.getValue();
      if (Character.isDigit(before.charAt(before.length() - 1))
          && Character.isDigit(after.charAt(0))
          && !NUMBERS.matcher(before + after).matches()) {
        throw source.error(
            line(right),
            "a comma stands between digits in %s; write a decimal point (1.5), or a space after it"
                .formatted(Names.quote(before + "," + after)));
      }
    }
  }

  /** Inside braces, {@code max: 2,5} and {@code max:2} both leave a key without a value. */
  private static void checkLoneKey(String key, YamlNode value) {
    if (!key.isEmpty() && Character.isDigit(key.charAt(0))) {
      throw value.error(
          "a comma cuts a number before %s; write a decimal point (1.5), not a decimal comma"
              .formatted(Names.quote(key)));
    }
    if (key.contains(":") || key.contains("=")) {
      throw value.error(
          Names.quote(key) + " reads as one word; write key: value, with a space after the colon");
    }
  }

  private static boolean isWord(ScalarEvent scalar) {
    return scalar.isPlain() && !scalar.getValue().isEmpty();
  }

  private static boolean isBalanced(String text) {
    return text.chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum() <= 0;
  }

  private void checkTag(String tag, int line) {
    if (!CORE_TAG.matcher(tag).matches()) {
      throw source.error(line, "the tag " + Names.quote(tag) + " is not supported; remove it");
    }
  }

  private void count(long moreValues, long moreCharacters, int depth, int line) {
    values += moreValues;
    characters += moreCharacters;
    deepest = Math.max(deepest, depth);
    check(Limit.YAML_VALUES, values, line);
    check(Limit.YAML_TEXT, characters, line);
    check(Limit.YAML_DEPTH, depth, line);
  }

  private void check(Limit limit, long amount, int line) {
    if (amount > limit.most()) {
      throw source.error(line, limit.message());
    }
  }

  private static int line(Event event) {
    return event.getStartMark().map(Mark::getLine).orElse(0) + 1;
  }
}
