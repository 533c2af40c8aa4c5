#include <gtest/gtest.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <cmath>
#include <cstddef>
#include <cstring>

#include "jit/executable.hpp"
#include "jit/value.hpp"
#include "lanes/interpreter.hpp"
#include "search/random.hpp"

namespace foreguard::baseline {
namespace {

using jit::Code;
using jit::Value;

constexpr int kStreams = 14;
constexpr int kEntries = 6;
constexpr int kStages = 3;

std::vector<jit::Target> targets() {
  std::vector<jit::Target> supported;
  for (const Kernels* kernels : supportedKernels()) {
    if (kernels != &baseline::kernels()) {
      supported.push_back(kernels == &avx512::kernels() ? jit::Target::kAvx512 : jit::Target::kAvx2);
    }
  }
  return supported;
}

/** More streams and live values than there are registers, with stores over what was loaded. No NaN's bits are read. */
jit::Program randomProgram(Random& random, int length) {
  static constexpr double kShift = 0.5;
  constexpr jit::Call kCall{
      [](const void* shift, double x, double y) { return x - y + *static_cast<const double*>(shift); }, &kShift, 0.9};
  jit::Program program = jit::trace([&] {
    std::vector<Value> values{1.5};
    const auto pick = [&] {
      const int count = static_cast<int>(values.size());
      const int kind = random.below(8);
      return kind == 0   ? Value(random.uniform() - 0.5)
             : kind == 1 ? jit::View{random.below(kStreams), 0}[random.below(kEntries)]
                         : values[count - 1 - random.below(kind < 5 ? std::min(count, 4) : count)];
    };
    for (int i = 0; i < length; ++i) {
      const auto code = static_cast<Code>(3 + random.below(static_cast<int>(Code::kCall) - 2));
      const std::array<Value, 4> v{pick(), pick(), pick(), pick()};
      const Value result = code == Code::kCall                              ? callAbove(v[0], kCall, v[1], v[2], v[3])
                           : code == Code::kSqrt                            ? sqrt(v[0])
                           : code == Code::kShiftLeft                       ? v[0] << 1
                           : code == Code::kShiftRight                      ? v[0] >> 1
                           : code >= Code::kIfLess && code != Code::kIfSign ? Value::of(code, {v[0], v[1], v[2], v[3]})
                           : code == Code::kIfSign || code == Code::kMulAdd || code == Code::kMulSub
                               ? Value::of(code, {v[0], v[1], v[2]})
                               : Value::of(code, {v[0], v[1]});
      values.push_back(ifLess(abs(result), 1e3, result, v[3]));
      if (random.chance(0.2)) {
        jit::View{random.below(kStreams), 0}.set(random.below(kEntries), pick());
      }
    }
  });
  for (int stream = 0; stream < kStreams; ++stream) {
    program.strides.push_back(stream % 3);
  }
  return program;
}

std::vector<void*> addresses(std::vector<LaneArray>& memory, const jit::Program& program, int stage) {
  std::vector<void*> table;
  for (int stream = 0; stream < kStreams; ++stream) {
    table.push_back(&memory[stream][stage * program.strides[stream]]);
  }
  return table;
}

TEST(MachineCode, GivesTheInterpretersBitsOnRandomPrograms) {
  Random random{3};
  for (int round = 0; round < 60; ++round) {
    const jit::Program program = randomProgram(random, 5 + 10 * round + (round % 10 == 9 ? 3000 : 0));
    std::vector<LaneArray> start(kStreams, LaneArray(kEntries + 2 * kStages));
    for (LaneArray& stream : start) {
      std::generate_n(&stream[0][0], stream.size() * kLanes, [&] { return 2 * random.uniform() - 1; });
    }
    std::vector<LaneArray> expected = start;
    for (int stage = 0; stage < kStages; ++stage) {
      Interpreter(program, true).run(addresses(expected, program, stage).data());
    }
    for (const jit::Target target : targets()) {
      const jit::Executable code(program, target);
      ASSERT_NE(code.entry, nullptr);
      std::vector<LaneArray> actual = start;
      code.entry(addresses(actual, program, 0).data(), LaneArray(code.scratchCount).data(), kStages, kLanes);
      for (int stream = 0; stream < kStreams; ++stream) {
        ASSERT_EQ(std::memcmp(actual[stream].data(), expected[stream].data(), actual[stream].size() * sizeof(Lanes)), 0)
            << "round " << round << ", stream " << stream;
      }

      const int lanes = 1 + random.below(kLanes);
      actual = start;
      code.entry(addresses(actual, program, 0).data(), LaneArray(code.scratchCount).data(), kStages, lanes);
      for (int stream = 0; stream < kStreams; ++stream) {
        for (std::size_t entry = 0; entry < actual[stream].size(); ++entry) {
          ASSERT_EQ(std::memcmp(&actual[stream][entry][0], &expected[stream][entry][0], lanes * sizeof(double)), 0)
              << "round " << round << ", " << lanes << " lanes";
        }
      }
    }
  }
}

TEST(MachineCode, IsSharedByEqualPrograms) {
  const auto compile = [](int seed) {
    Random random(seed);
    return jit::Executable::of(randomProgram(random, 50), jit::Target::kAvx2);
  };
  const auto first = compile(1);
  EXPECT_EQ(compile(1), first);
  EXPECT_NE(compile(2), first);
}

/** Applies x -> cos(x) many times. */
double iterateCosine(const Kernels& kernels, int times) {
  Tape tape{1, 2, {}, std::vector<Instruction>(times, {Op::kCos, 1, 1, 0, 0}), {1}};
  tape.code[0].a = 0;
  double x = 1;
  kernels.evaluator(tape)->evaluate(1, &x, 1, &x);
  return x;
}

TEST(MachineCode, LeavesAHugeTapeToTheInterpreterAndTheCLibrary) {
  EXPECT_NEAR(iterateCosine(*supportedKernels()[0], 16'000), 0.7390851332151607, 1e-15);
}

/** From now on, the kernel refuses to make this process's memory executable. */
void forbidExecutableMemory() {
  std::array<sock_filter, 6> rules{{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                                    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
                                    BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[2])),
                                    BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
                                    BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
                                    BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
  const sock_fprog filter{rules.size(), rules.data()};
  prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
  prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
}

TEST(MachineCodeDeathTest, FallsBackWithOneWarningWhereExecutableMemoryIsRefused) {
  if (targets().empty()) {
    GTEST_SKIP() << "This processor gets no machine code.";
  }
  const double compiled = iterateCosine(*supportedKernels()[0], 5);
  const auto refused = [&] {
    forbidExecutableMemory();
    bool agree = true;
    for (const Kernels* kernels : supportedKernels()) {
      const double rounding = kernels == &baseline::kernels() ? 1e-15 : 0;
      agree &= std::abs(iterateCosine(*kernels, 5) - compiled) <= rounding && iterateCosine(*kernels, 6) != compiled;
    }
    std::_Exit(agree ? 0 : 1);
  };
  EXPECT_EXIT(refused(), testing::ExitedWithCode(0), "^foreguard: the system refuses executable memory[^\n]*\n$");
}

}  // namespace
}  // namespace foreguard::baseline
