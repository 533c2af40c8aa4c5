package foreguard.internal.robot.urdf;

import foreguard.internal.disk.FileErrors;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.file.TextFile;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.LocatorImpl;

/** Reads one XML file, and nothing that it refers to: no entity, DTD or include. */
final class Xml extends DefaultHandler2 {
  private static final int MOST_MEGABYTES = 128;
  private static final int MOST_DEPTH = 200;

  private final Path file;
  private final Deque<Element> open = new ArrayDeque<>();
  private Locator locator = new LocatorImpl();

  private Xml(Path file) {
    this.file = file;
    open.push(here("", Map.of()));
  }

  /** Returns the root element, which must have this tag. */
  static Element read(Path file, String rootTag) {
    var handler = new Xml(file);
    // ROS reads a file whose declaration follows a blank line or a comment.
    String text = TextFile.decode(bytes(file)).replaceFirst("<\\?xml\\s", "<?declaration ");
    try {
      var factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.setProperty("http://xml.org/sax/properties/declaration-handler", handler);
      parser.parse(new InputSource(new StringReader(text)), handler);
    } catch (SAXParseException e) {
      throw new InvalidInputException(
          "%s:%s: this is not well-formed XML. %s"
              .formatted(file, Math.max(1, e.getLineNumber()), e.getMessage()),
          e);
    } catch (SAXException | ParserConfigurationException | IOException e) {
      throw new InvalidInputException(file + ": cannot be read as XML. " + e.getMessage(), e);
    }
    Element root = handler.open.element().children.get(0);
    if (!root.tag.equals(rootTag)) {
      throw root.error(
          "the file starts with <%s>, not <%s>. Check that it is the right file, or convert it."
              .formatted(root.tag, rootTag));
    }
    return root;
  }

  /** Reads a file of any kind that describes a robot. */
  static byte[] bytes(Path file) {
    InputFiles.admit(file);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_MEGABYTES << 20);
      if (in.read() >= 0) {
        throw new InvalidInputException(
            "%s: is larger than %s MB. Simplify it.".formatted(file, MOST_MEGABYTES));
      }
      return bytes;
    } catch (IOException e) {
      throw new InvalidInputException(file + ": " + FileErrors.cause(e), e);
    }
  }

  private Element here(String tag, Map<String, String> attributes) {
    return new Element(file, locator.getLineNumber(), tag, attributes);
  }

  @Override
  public void setDocumentLocator(Locator given) {
    locator = given;
  }

  @Override
  public void startElement(String uri, String local, String tag, Attributes given) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < given.getLength(); i++) {
      attributes.put(given.getQName(i), given.getValue(i));
    }
    Element element = here(tag, attributes);
    if (tag.startsWith("xacro:")) {
      throw element.error(Element.XACRO);
    }
    if (tag.endsWith(":include") || (tag.equals("include") && open.size() == 2)) {
      throw element.error("includes are not followed. Put the other file's text in this one.");
    }
    if (open.size() > MOST_DEPTH) {
      throw element.error("elements are nested over " + MOST_DEPTH + " deep. Flatten them.");
    }
    open.element().children.add(element);
    open.push(element);
  }

  @Override
  public void endElement(String uri, String local, String tag) {
    open.pop();
  }

  @Override
  public void characters(char[] text, int start, int length) {
    open.element().text.append(text, start, length);
  }

  @Override
  public void internalEntityDecl(String name, String value) {
    skippedEntity(name);
  }

  @Override
  public void externalEntityDecl(String name, @Nullable String publicId, String systemId) {
    skippedEntity(name);
  }

  @Override
  public void skippedEntity(String name) {
    throw here("", Map.of())
        .error(
            "entities such as '%s' are not expanded. Write their text in their place."
                .formatted(name));
  }
}
