#include "problem/transcription.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace foreguard {
namespace {

constexpr int kLargest = 1 << 28;

void require(bool condition, const char* what) {
  if (!condition) {
    throw std::invalid_argument(std::string("The transcribed problem is malformed: ") + what +
                                ". The jar and its native library must come from one build.");
  }
}

class Reader {
 public:
  Reader(const int* words, int wordCount, const double* numbers, int numberCount)
      : words_(words), wordsLeft_(wordCount), numbers_(numbers), numbersLeft_(numberCount) {}

  /** The next word, which must lie in [0, limit). */
  int word(int limit = kLargest) {
    require(wordsLeft_-- > 0, "it ends early");
    const int value = *words_++;
    require(value >= 0 && value < limit, "an index is out of range");
    return value;
  }

  bool flag() { return word(2) == 1; }

  double number() {
    require(numbersLeft_-- > 0, "it ends early");
    return *numbers_++;
  }

  std::vector<double> numbers(int count) {
    std::vector<double> values;
    while (static_cast<int>(values.size()) < count) {
      values.push_back(number());
    }
    return values;
  }

  bool done() const { return wordsLeft_ == 0 && numbersLeft_ == 0; }

 private:
  const int* words_;
  int wordsLeft_;
  const double* numbers_;
  int numbersLeft_;
};

Tape readTape(Reader& in, const Transcription& problem, int argumentCount, std::size_t outputCount) {
  Tape tape;
  tape.parameters = problem.parameters;
  tape.measured = problem.measured;
  tape.inputCount = tape.parameterCount() + argumentCount;
  tape.slotCount = in.word();
  tape.constants = in.numbers(in.word());
  const int slots = tape.slotCount;
  require(tape.inputCount + static_cast<int>(tape.constants.size()) <= slots, "a tape has no room");
  for (int left = in.word(); left > 0; --left) {
    const auto op = static_cast<Op>(in.word());
    require(op <= kLastOp, "a tape has an unknown operation");
    Instruction each{op, in.word(slots), in.word(slots), in.word(slots), 0};
    if (op == Op::kCall) {
      each.call = in.word();
    } else {
      each.c = in.word(slots);
    }
    tape.code.push_back(each);
  }
  while (tape.outputs.size() < outputCount) {
    tape.outputs.push_back(in.word(slots));
  }
  return tape;
}

std::vector<Entry> readEntries(Reader& in, int rows, int columns) {
  std::vector<Entry> entries;
  for (int left = in.word(); left > 0; --left) {
    const Entry entry{in.word(rows), in.word(columns)};
    require(entries.empty() || entries.back().row <= entry.row, "nonzeros are out of order");
    entries.push_back(entry);
  }
  return entries;
}

Block readBlock(Reader& in, const Transcription& problem, bool takesStep, bool exact) {
  Block block;
  const int width = problem.width();
  const int variables = takesStep ? width : problem.carried();
  block.nextCount = takesStep ? problem.carried() : 0;
  block.rowCount = in.word();
  block.costCount = in.word(exact ? 2 : 1);
  const int functions = block.functionCount();
  block.jacobian = readEntries(in, functions, variables);
  block.hessian = readEntries(in, variables, variables);
  block.values = readTape(in, problem, width + 1, functions + kMeasureCount);
  if (exact) {
    block.firstOrder = readTape(in, problem, width + 1, block.jacobian.size());
  }
  block.secondOrder = readTape(in, problem, width + 1 + functions, block.jacobian.size() + block.hessian.size());
  return block;
}

Blocks readBlocks(Reader& in, const Transcription& problem, bool exact) {
  return {readBlock(in, problem, true, exact), readBlock(in, problem, false, exact),
          readBlock(in, problem, false, exact)};
}

Continuous readContinuous(Reader& in, const Transcription& problem) {
  Continuous continuous;
  continuous.atAllTimes = in.flag();
  continuous.checks = in.word();
  const int parts = in.word();
  require(continuous.checks > 0 && parts > 0, "it has no score");
  continuous.slack = in.number();
  continuous.rates = readTape(in, problem, problem.width() + 1, problem.stateCount);
  continuous.scores = readTape(in, problem, problem.width() + 1, parts);
  return continuous;
}

}  // namespace

void Transcription::setParameters(const double* values, int count) const {
  if (count != static_cast<int>(parameters->size()) ||
      !std::all_of(values, values + count, [](double value) { return std::isfinite(value); })) {
    throw std::invalid_argument("The program takes " + std::to_string(parameters->size()) + " finite parameters.");
  }
  for (Broadcast& parameter : *parameters) {
    parameter.lanes.fill(*values++);
  }
}

void Transcription::define(int index, std::vector<int> words, std::vector<double> numbers) const {
  if (index == static_cast<int>(measured->size())) {
    measured->emplace_back();
  }
  measured->at(index).define(std::move(words), std::move(numbers));
}

Transcription decode(const int* words, int wordCount, const double* numbers, int numberCount) {
  Reader in(words, wordCount, numbers, numberCount);
  Transcription problem;
  problem.stateCount = in.word();
  problem.inputCount = in.word();
  problem.steps = in.word();
  problem.scoreRows = in.word();
  problem.reachAny = in.flag();
  problem.pNorm = in.flag();
  problem.stepTime = in.number();
  problem.cap = in.number();
  problem.lower = in.numbers(problem.inputCount);
  problem.upper = in.numbers(problem.inputCount);
  const std::vector<double> usual = in.numbers(in.word());
  problem.parameters->resize(usual.size());
  problem.setParameters(usual.data(), static_cast<int>(usual.size()));
  problem.exact = readBlocks(in, problem, true);
  problem.quick = readBlocks(in, problem, false);
  problem.continuous = readContinuous(in, problem);
  require(in.done(), "it has trailing data");
  require(problem.stateCount > 0 && problem.steps > 0, "it is empty");
  require(problem.scoreRows > 0 && problem.scoreRows <= problem.quick.step.rowCount, "it has no score");
  return problem;
}

}  // namespace foreguard
