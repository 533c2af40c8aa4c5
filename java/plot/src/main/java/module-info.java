/** Draws tables and simulated runs. */
@SuppressWarnings("requires-automatic") // These libraries have module names but no descriptors.
module foreguard.plot {
  requires transitive foreguard.robot;
  requires transitive foreguard.simulation;
  requires foreguard.exchange;
  requires java.desktop;
  requires org.apache.xmlgraphics.batik.svggen;
  requires org.jfree.jfreechart;
  requires static org.jspecify;

  exports foreguard.plot;
}
