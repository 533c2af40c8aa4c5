#pragma once

#include "lanes/flight.hpp"
#include "lanes/path_comparison.hpp"
#include "lanes/tracking_gains.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Simulates plans as the solver does, and then flies them ever more accurately until two paths in a row agree. The
 * difference that is left is charged to the value and to F.
 *
 * Plans fly in waves. One that needs another flight joins a later wave, so that no other plan waits for it.
 */
class LaneVerifier final : public Verifier {
 public:
  explicit LaneVerifier(const Transcription& problem);

  void verify(int count, const double* const* states, const double* const* plans, const CallOptions& options,
              const StopState& stop, Verdict* verdicts, Flown flown) override;
  long long work() const override { return flight_.pieces(); }

 private:
  /** A plan that has no final verdict yet. */
  struct Case : Trip {
    int row = 0;
    /** Its value as the solver simulates it, up to the level of saturation. */
    double simulated = 0;
    double tolerance = 0;
    /** The error of its path that may be charged to its value, in place of another flight. */
    double spare = 0;
    /** The drift within which a flight stays in F, though it was less accurate than F's slack asks. */
    double leeway = kInfinity;
    bool steered = false;
    int flights = 0;
    /** The last flight's arrivals, unless the path before is the simulation. */
    std::vector<double> before;
  };

  void simulate(int group, const CallOptions& options);
  void plan(Case& each, int lane, const CallOptions& options) const;
  bool settle(Case& each, const PathComparison::Result& path, Verdict& verdict) const;
  bool strayed(const Case& each, const PathComparison::Result& path) const;
  void judge(const Case& each, const PathComparison::Result& path, double charged, Verdict& verdict) const;
  void write(const Case& each, Flown flown) const;

  const Transcription& problem_;
  const int groups_;
  PlanRollout path_;
  TrackingGains gains_;
  Flight flight_;
  PathComparison comparison_;
  std::vector<Case> wave_;
  /** The accuracy that F's slack asks for, in this call. */
  double usualAccuracy_ = 0;
};

}  // namespace foreguard::FOREGUARD_ISA
