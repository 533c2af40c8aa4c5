/** Reads robots from URDF files, with their geometry and mechanics. */
@SuppressWarnings("requires-automatic") // Obj declares no module.
module foreguard.robot {
  requires transitive foreguard.synthesis;
  requires java.xml;
  requires obj;
  requires static org.jspecify;

  exports foreguard.robot;

  provides foreguard.internal.problem.RobotDescription.Reader with
      foreguard.internal.robot.model.LoadedRobot.Provider;
}
