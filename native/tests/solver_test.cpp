#include "foreguard/solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <future>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "foreguard/tracker.hpp"
#include "jit/executable.hpp"
#include "kernels/kernels.hpp"

namespace foreguard {
namespace {

namespace fs = std::filesystem;
using Vector = std::vector<double>;

/** What the Java class ProgramFiles writes, one array a line, in the solver's units. */
struct ProgramFile {
  explicit ProgramFile(const fs::path& path) {
    std::ifstream file(path);
    read(file, words);
    read(file, numbers);
    read(file, points);
    read(file, floors);
    read(file, patch);
    read(file, neighbours);
    Vector settings;
    read(file, settings);
    options = {settings.at(0), settings.at(1), 0.5, settings.at(2) > 0, settings.at(3) > 0};
    for (int link = 0; link <= static_cast<int>(neighbours.size()); link += 4) {
      firstNeighbour.push_back(link);
    }
  }

  template <typename Number>
  static void read(std::ifstream& file, std::vector<Number>& array) {
    std::string text;
    std::getline(file, text);
    for (std::istringstream line(text); line >> text;) {
      array.push_back(static_cast<Number>(std::strtod(text.c_str(), nullptr)));
    }
  }

  int wordCount() const { return static_cast<int>(words.size()); }
  int numberCount() const { return static_cast<int>(numbers.size()); }

  std::vector<int> words;
  Vector numbers;
  /** Some states, and for each the least value that its independent reference allows. */
  Vector points;
  Vector floors;
  Vector patch;
  std::vector<int> firstNeighbour;
  std::vector<int> neighbours;
  CallOptions options;
};

struct Results {
  Results(const Transcription& problem, const Vector& states)
      : count(static_cast<int>(states.size()) / problem.stateCount),
        values(count),
        status(count),
        inputs(values.size() * problem.planSize()) {}

  bool operator==(const Results& other) const {
    return values == other.values && status == other.status && inputs == other.inputs;
  }

  int count;
  Vector values;
  std::vector<signed char> status;
  Vector inputs;
};

class Programs : public testing::TestWithParam<fs::path> {
 protected:
  Solver open() const { return {file.words.data(), file.wordCount(), file.numbers.data(), file.numberCount()}; }

  Results solvePatch(Solver& solver) const {
    Results results(problem, file.patch);
    EXPECT_TRUE(solver.solvePatch(file.options, results.count, file.patch.data(), file.firstNeighbour.data(),
                                  file.neighbours.data(), 1, StopFlag(), results.values.data(), results.status.data(),
                                  results.inputs.data()));
    return results;
  }

  Results solvePatchAfresh() const {
    Solver solver = open();
    return solvePatch(solver);
  }

  bool solvePoints(Solver& solver, const Vector& states, const StopFlag& stop, Results& results) const {
    return solver.solvePoints(file.options, results.count, states.data(), nullptr, stop, results.values.data(),
                              results.status.data(), results.inputs.data());
  }

  void expectReferences() const {
    Solver solver = open();
    Results results(problem, file.points);
    ASSERT_TRUE(solvePoints(solver, file.points, StopFlag(), results));
    Vector simulated(results.count);
    solver.simulate(results.count, file.points.data(), results.inputs.data(), simulated.data());

    ASSERT_GT(results.count, 0);
    for (int i = 0; i < results.count; ++i) {
      EXPECT_GE(results.values[i], file.floors[i]) << "point " << i;
      EXPECT_LE(results.values[i], simulated[i] + 1e-9) << "point " << i;
    }
  }

  /** All that a tracker answers as it searches at each point and steps there. `call` runs each of its calls. */
  Vector track(const std::function<void(const std::function<void()>&)>& call) const {
    const std::ptrdiff_t states = problem.stateCount;
    std::unique_ptr<Tracker> tracker;
    Vector answers;
    Vector slopes(states);
    Vector policy(problem.steps * (states + problem.inputCount * (1 + states)));
    call([&] {
      tracker =
          std::make_unique<Tracker>(file.words.data(), file.wordCount(), file.numbers.data(), file.numberCount(), true);
      tracker->prepare(file.options);
    });
    for (const double* state : {file.points.data(), file.patch.data(), file.patch.data() + states}) {
      Vector targets(state, state + states);
      targets.insert(targets.end(), state, state + states);
      call([&] { tracker->restart(file.options, state, 0); });
      call([&] { answers.push_back(tracker->seek(10, 0)); });
      call([&] { tracker->search(file.options, state, 0); });
      call([&] { answers.push_back(tracker->miss()); });
      call([&] { answers.push_back(tracker->arrive(state, slopes.data())); });
      call([&] { tracker->launch(targets.data(), 2, true); });
      call([&] { answers.push_back(tracker->iterate(1, 2)); });
      call([&] { answers.push_back(tracker->iterate(20, 2)); });
      call([&] { answers.push_back(tracker->solved(slopes.data())); });
      call([&] { EXPECT_TRUE(tracker->policy(0, state, policy.data())); });
      answers.insert(answers.end(), slopes.begin(), slopes.end());
      answers.insert(answers.end(), policy.begin(), policy.end());
    }
    call([&] { tracker.reset(); });
    return answers;
  }

  const ProgramFile file{GetParam()};
  const Transcription problem = decode(file.words.data(), file.wordCount(), file.numbers.data(), file.numberCount());
};

TEST_P(Programs, ReachTheirReferencesWithWitnesses) { expectReferences(); }

TEST_P(Programs, ReachTheirReferencesWithoutFusing) {
  setenv("FOREGUARD_SIMD", "baseline", 1);
  expectReferences();
  unsetenv("FOREGUARD_SIMD");
}

TEST_P(Programs, GiveTheSameBitsOnAnotherThreadAndAfterAStopOrANan) {
  auto elsewhere = std::async(std::launch::async, [this] { return solvePatchAfresh(); });
  Solver solver = open();
  const Vector nowhere(problem.stateCount, std::nan(""));
  Results results(problem, nowhere);
  EXPECT_TRUE(solvePoints(solver, nowhere, StopFlag(), results));
  EXPECT_EQ(results.values[0], -kInfinity);
  StopFlag stop;
  stop.raise();
  EXPECT_FALSE(solvePoints(solver, file.points, stop, results));

  EXPECT_TRUE(solvePatch(solver) == elsewhere.get());
}

TEST_P(Programs, AreTrackedToTheSameBitsWithEachCallOnANewThread) {
  const Vector here = track([](const auto& call) { call(); });
  const Vector anywhere = track([](const auto& call) { std::async(std::launch::async, call).get(); });

  ASSERT_EQ(anywhere.size(), here.size());
  EXPECT_EQ(std::memcmp(anywhere.data(), here.data(), here.size() * sizeof(double)), 0);
}

TEST_P(Programs, GiveTheInterpretersBitsOnEveryInstructionSetThatFuses) {
  jit::Executable::interpretsAll = true;
  const Results interpreted = solvePatchAfresh();
  jit::Executable::interpretsAll = false;
  for (const Kernels* kernels : supportedKernels()) {
    setenv("FOREGUARD_SIMD", kernels->name, 1);
    EXPECT_TRUE(kernels == &baseline::kernels() || solvePatchAfresh() == interpreted) << kernels->name;
  }
  unsetenv("FOREGUARD_SIMD");
}

TEST_P(Programs, AreRefusedWhenCutShort) {
  for (int kept = file.wordCount() - 1; kept > 0; kept /= 2) {
    const std::vector<int> words(file.words.begin(), file.words.begin() + kept);
    EXPECT_THROW(Solver(words.data(), kept, file.numbers.data(), file.numberCount()), std::invalid_argument);
  }
}

TEST_P(Programs, AreRefusedWithAnUnknownOperation) {
  const Instruction first = problem.exact.step.values.code.at(0);
  const std::vector<int> sought{static_cast<int>(problem.exact.step.values.code.size()),
                                static_cast<int>(first.op),
                                first.target,
                                first.a,
                                first.b,
                                first.c};
  std::vector<int> words = file.words;
  const auto found = std::search(words.begin(), words.end(), sought.begin(), sought.end());
  ASSERT_NE(found, words.end());
  found[1] = static_cast<int>(kLastOp) + 1;
  EXPECT_THROW(Solver(words.data(), file.wordCount(), file.numbers.data(), file.numberCount()), std::invalid_argument);
}

/** Without the folder there are no programs, which GoogleTest reports as a failure. */
std::vector<fs::path> programFiles() {
  const char* folder = std::getenv("FOREGUARD_PROGRAMS");
  std::vector<fs::path> files;
  if (folder != nullptr) {
    files.assign(fs::directory_iterator(folder), fs::directory_iterator());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::string nameOf(const testing::TestParamInfo<fs::path>& test) {
  std::string name = test.param.filename();
  std::replace_if(
      name.begin(), name.end(), [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Solver, Programs, testing::ValuesIn(programFiles()), nameOf);

}  // namespace
}  // namespace foreguard
