#pragma once

#include "lanes/flight.hpp"

namespace foreguard::FOREGUARD_ISA {

/**
 * Simulates plans as the solver does, and then flies them ever more accurately until two paths in a row agree. The
 * difference that is left is charged to the value and to F.
 */
class LaneVerifier final : public Verifier {
 public:
  explicit LaneVerifier(const Transcription& problem)
      : problem_(problem), path_(problem), flight_(problem, path_.rollout) {}

  void verify(int count, const double* const* states, const double* const* plans, const CallOptions& options,
              const StopState& stop, Verdict* verdicts, Flown flown) override;
  long long work() const override { return flight_.step().pieces; }

 private:
  void verifyLanes(int count, const CallOptions& options, const StopState& stop, Verdict* verdicts);
  Lanes strayed(const Lanes& precision) const;
  Lanes unsettled(const Lanes& doubt, const Lanes& spare) const;
  void write(int lane, std::ptrdiff_t row, Flown flown) const;
  void judge(int lane, double charged, Verdict& verdict) const;

  const Transcription& problem_;
  PlanRollout path_;
  Flight flight_;
};

}  // namespace foreguard::FOREGUARD_ISA
