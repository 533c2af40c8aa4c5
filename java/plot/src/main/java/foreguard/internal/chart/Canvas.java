package foreguard.internal.chart;

import foreguard.internal.output.Printable;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.text.TextUtils;
import org.w3c.dom.Element;

/** One picture: a title over a drawing, measured in points. */
public final class Canvas {
  private static final double LEFT = 74;

  private final String title;
  private final int width;
  private final int height;
  private final Consumer<Graphics2D> content;

  /** The content is drawn from the left margin on, at the top of the page. */
  Canvas(String title, double width, double height, Consumer<Graphics2D> content) {
    this.title = Printable.line(title);
    this.width = (int) Math.ceil(width);
    this.height = (int) Math.ceil(height);
    this.content = content;
  }

  /** Writes a PNG with two pixels a point. */
  public void writePng(OutputStream out) throws IOException {
    try (var stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(render(2), "png", stream);
    }
  }

  /** Writes an SVG, to be stored as UTF-8, whose text can be selected and edited. */
  public void writeSvg(Writer out) throws IOException {
    SVGGeneratorContext context;
    try {
      var builder = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder();
      context = SVGGeneratorContext.createDefault(builder.newDocument());
    } catch (ParserConfigurationException e) {
      throw new IOException("Java's XML support is not available", e);
    }
    context.setComment(null);
    context.setPrecision(2);
    // Otherwise the labels of upright axes become outlines.
    TextUtils.setUseDrawRotatedStringWorkaround(false);
    var graphics = new SVGGraphics2D(context, false);
    paint(graphics);
    Element root = graphics.getRoot();
    root.setAttribute("width", Integer.toString(width));
    root.setAttribute("height", Integer.toString(height));
    root.setAttribute("viewBox", "0 0 " + width + " " + height);
    var text = new StringWriter();
    // Batik would escape each half of a character beyond U+FFFF, which XML forbids.
    graphics.stream(root, text, false, false);
    // Without a generic family, a viewer that lacks the font falls back on one with serifs.
    String svg = text.toString();
    // The document type is left out, since parsers would fetch it from the network.
    out.write(
        svg.substring(svg.indexOf("<svg"))
            .replace("'DejaVu Sans'", "'DejaVu Sans', Verdana, sans-serif"));
  }

  BufferedImage render(int scale) {
    var image = new BufferedImage(width * scale, height * scale, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(scale, scale);
    paint(graphics);
    graphics.dispose();
    return image;
  }

  private void paint(Graphics2D graphics) {
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    graphics.setColor(Style.INK);
    graphics.setFont(Style.TITLE);
    float shrink = Math.min(1, (width - 20f) / graphics.getFontMetrics().stringWidth(title));
    graphics.setFont(Style.TITLE.deriveFont(Style.TITLE.getSize2D() * shrink));
    graphics.drawString(title, (width - graphics.getFontMetrics().stringWidth(title)) / 2f, 22);
    graphics.translate(LEFT, 0);
    content.accept(graphics);
  }
}
