package foreguard.simulation;

import foreguard.runtime.FilterStatus;

/** What a run records in one control period. */
final class Sample {
  final double time;
  final double[] state;
  final double[] baseline;
  final double[] input;
  final double[] barriers;
  final double clearance;
  final FilterStatus status;

  Sample(
      double time,
      double[] state,
      double[] baseline,
      double[] input,
      double[] barriers,
      double clearance,
      FilterStatus status) {
    this.time = time;
    this.state = state;
    this.baseline = baseline;
    this.input = input;
    this.barriers = barriers;
    this.clearance = clearance;
    this.status = status;
  }
}
