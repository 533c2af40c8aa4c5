/** Models, problem files, synthesis and checks, with the native solver. */
// The modules that see the internals are built after this one, and Hipparchus declares none.
@SuppressWarnings({"module", "requires-automatic"})
module foreguard.synthesis {
  requires transitive foreguard.runtime;
  requires java.desktop;
  requires org.bytedeco.javacpp;
  requires org.snakeyaml.engine;
  // Only an equilibrium needs it, and jlink could not link it.
  requires static hipparchus.core;
  requires static org.jspecify;

  // The decoder of PGM maps is an automatic module too, so it is found as a service.
  uses javax.imageio.spi.ImageReaderSpi;
  uses foreguard.internal.problem.RobotDescription.Reader;

  exports foreguard;
  exports foreguard.check;
  exports foreguard.execution;
  exports foreguard.internal.assumption to
      foreguard.simulation,
      foreguard.cli;
  exports foreguard.internal.cache to
      foreguard.simulation;
  exports foreguard.internal.disk to
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot,
      foreguard.cli,
      foreguard.robot;
  exports foreguard.internal.domain to
      foreguard.plot,
      foreguard.exchange,
      foreguard.simulation;
  exports foreguard.internal.expr to
      foreguard.simulation,
      foreguard.plot,
      foreguard.cli,
      foreguard.robot,
      foreguard.exchange;
  exports foreguard.internal.file to
      foreguard.exchange,
      foreguard.simulation,
      foreguard.cli,
      foreguard.robot;
  exports foreguard.internal.geometry to
      foreguard.simulation;
  exports foreguard.internal.loop to
      foreguard.cli,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.internal.map to
      foreguard.simulation;
  exports foreguard.internal.modeltapes to
      foreguard.exchange,
      foreguard.simulation;
  exports foreguard.internal.nativelib to
      foreguard.cli;
  exports foreguard.internal.online to
      foreguard.plot,
      foreguard.exchange;
  exports foreguard.internal.problem to
      foreguard.cli,
      foreguard.robot,
      foreguard.exchange,
      foreguard.simulation,
      foreguard.plot;
  exports foreguard.internal.problemfile to
      foreguard.simulation;
  exports foreguard.internal.release to
      foreguard.cli;
  exports foreguard.internal.symbolic to
      foreguard.simulation,
      foreguard.robot;
  exports foreguard.internal.threads to
      foreguard.spark;
}
