# A controller that would swing the arm through the crate, and then lower it into the bench.
problem: bench.yaml
start: {pan: -1, shoulder: 0.9, elbow: 1.1, wrist: 0.5, pan_speed: 0, shoulder_speed: 0, elbow_speed: 0, wrist_speed: 0}
duration: 3
period: 0.01
baseline:
  pan_acceleration: 25*(min(t - 1, 1) - pan) - 10*pan_speed
  shoulder_acceleration: 25*(max(0.9, t - 1) - shoulder) - 10*shoulder_speed
  elbow_acceleration: 25*(1.1 - elbow) - 10*elbow_speed
  wrist_acceleration: 25*(0.5 - wrist) - 10*wrist_speed
