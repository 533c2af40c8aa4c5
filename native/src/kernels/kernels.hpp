#pragma once

#include <memory>

#include "foreguard/call.hpp"
#include "kernels/stop.hpp"
#include "problem/path.hpp"
#include "problem/transcription.hpp"

namespace foreguard {

/** Evaluates a tape, which must outlive it, at many points. */
class TapeEvaluator {
 public:
  virtual ~TapeEvaluator() = default;
  /** Both arrays have one row a point; `stride` separates the rows of `inputs`. */
  virtual void evaluate(int count, const double* inputs, int stride, double* outputs) = 0;
};

/** What simulating a plan showed. */
struct Trial {
  /** The least score if the plan is a witness, else -inf. */
  double value;
  /** The least score, or -inf if the trajectory is not finite. */
  double score;
  /** The scaled distance from F at the reach step. */
  double miss;
  int reachStep;
};

class Simulator {
 public:
  virtual ~Simulator() = default;
  /** Simulates plans[i], clipped to the input bounds, from states[i]. */
  virtual void simulate(int count, const double* const* states, const double* const* plans, Trial* trials) = 0;
};

/** What a plan achieves under the true dynamics. No score here is above the level of saturation. */
struct Verdict {
  /** A bound on its least score, and at most `simulated`. It is -inf unless the plan is a witness. */
  double value;
  /** Its value as the solver simulates it. */
  double simulated;
  /** Its true least score at the checks, or -inf if it truly misses F. */
  double checked;
  /** What `value` would be if its bounds were exact. */
  double estimate;
  /** How far the simulated states are from the true ones. */
  double drift;
};

/** Where a verifier writes the inputs that it judged, and their states at the time nodes. Both or neither are null. */
struct Flown {
  double* plans = nullptr;
  double* states = nullptr;
};

class Verifier {
 public:
  virtual ~Verifier() = default;
  /**
   * Judges plans[i], clipped to the input bounds, from states[i]. A plan that strays from its simulation is corrected
   * by feedback.
   */
  virtual void verify(int count, const double* const* states, const double* const* plans, const CallOptions& options,
                      const StopState& stop, Verdict* verdicts, Flown flown) = 0;
  /** The work of all calls so far, in pieces of a flight. */
  virtual long long work() const = 0;
};

/** One run of the corrector. */
struct Job {
  int node = 0;
  const double* state = nullptr;
  /** Read before the next call on the JobSource; or if it is `lasting`, before the next job is finished. */
  const Path* start = nullptr;
  bool lasting = false;
  int reachStep = kNearestStep;
  /** The start's states are a better guess than simulating its inputs would give. */
  bool keepStates = false;
  /** The start has no duals, but its inputs are near an optimum. */
  bool near = false;
  /** No value can exceed this one, so a witness that reaches it ends the job. */
  double ceiling = kInfinity;
  /** The job is dropped once its bound shows that it cannot beat this merit. */
  double incumbent = -kInfinity;
  /** The node's best path, which may improve while the job runs, or null. Against a sound one, a job gives up soon. */
  const Path* nodeBest = nullptr;
  /** How far below its branch's optimum the witness may be. */
  double tolerance = 0;
  /** If it is set, the tolerance follows the value instead. */
  const CallOptions* grading = nullptr;
  /** The corrector counts its Newton steps here. */
  int iterations = 0;
  /** For the JobSource's own use. */
  int origin = 0;
  int direction = -1;
  double lead = -kInfinity;
};

class JobSource {
 public:
  virtual ~JobSource() = default;
  /** Returns false if there is no job at present. A finished job may bring new ones. */
  virtual bool next(Job& job) = 0;
  /** May swap the contents of `path` and `witness` away. */
  virtual void finish(const Job& job, Path& path, Witness& witness) = 0;
};

/** Follows starts to the optimum of their branch, kLanes at a time. */
class Corrector {
 public:
  virtual ~Corrector() = default;
  /** Returns the number of rounds. */
  virtual long long run(JobSource& jobs, const StopState& stop) = 0;
  /** One round, after which unfinished jobs stay in their lanes. Returns false if there was no job. */
  virtual bool advance(JobSource& jobs) = 0;
  /** Ends the jobs of a node, with no result. */
  virtual void drop(int node) = 0;
};

/** The vector code of one instruction set. All give the same bits, but for the baseline, which fuses nothing. */
struct Kernels {
  const char* name;
  std::unique_ptr<TapeEvaluator> (*evaluator)(const Tape&);
  std::unique_ptr<Simulator> (*simulator)(const Transcription&);
  std::unique_ptr<Corrector> (*corrector)(const Transcription&);
  std::unique_ptr<Verifier> (*verifier)(const Transcription&);
};

namespace baseline {
const Kernels& kernels();
}
namespace avx2 {
const Kernels& kernels();
}
namespace avx512 {
const Kernels& kernels();
}

/** The kernels that this processor can run, the widest first. */
std::vector<const Kernels*> supportedKernels();

/** The widest supported kernels, or those that the environment variable FOREGUARD_SIMD names, in any case. */
const Kernels& chooseKernels();

}  // namespace foreguard
