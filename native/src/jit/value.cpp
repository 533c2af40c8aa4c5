#include "jit/value.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <unordered_map>

namespace foreguard::jit {
namespace {

constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63U;

constexpr std::uint64_t kFusable = 1;

struct NodeHash {
  std::size_t operator()(const Node& node) const {
    std::size_t hash = node.detail * 31 + static_cast<std::size_t>(node.code);
    for (const int operand : node.operands) {
      hash = hash * 1000003 + operand;
    }
    return hash;
  }
};

}  // namespace

class Tracer {
 public:
  static thread_local Tracer* current;

  Tracer() { current = this; }
  ~Tracer() { current = nullptr; }
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;

  Value add(Code code, std::initializer_list<Value> operands, std::uint64_t detail) {
    Node node{code, {kNone, kNone, kNone, kNone}, detail};
    std::transform(operands.begin(), operands.end(), node.operands.begin(), [](Value each) { return each.node_; });
    if (code == Code::kAdd || code == Code::kMul) {
      std::sort(node.operands.begin(), node.operands.begin() + 2);
    }
    const int next = static_cast<int>(program.nodes.size());
    const int found = code == Code::kStore ? next : known_.try_emplace(node, next).first->second;
    if (found == next) {
      program.nodes.push_back(node);
    }
    return at(found);
  }

  const Node& nodeOf(Value value) const { return program.nodes[value.node_]; }

  /** b, if the value is -b. */
  std::optional<Value> negated(Value value) const {
    const Node& node = nodeOf(value);
    if (node.code != Code::kXor) {
      return std::nullopt;
    }
    const Node& mask = program.nodes[node.operands[1]];
    return mask.code == Code::kConstant && mask.detail == kSignBit ? std::optional(at(node.operands[0])) : std::nullopt;
  }

  /** a + b or a - b, fused with a product that operator* has made. */
  Value sum(Value a, Value b, bool subtracts) {
    const auto fuses = [this](Value v) { return nodeOf(v).code == Code::kMul && nodeOf(v).detail == kFusable; };
    if (!fuses(a) && !fuses(b)) {
      return add(subtracts ? Code::kSub : Code::kAdd, {a, b}, 0);
    }
    const bool second = fuses(b);
    const std::array<int, 4> factors = nodeOf(second ? b : a).operands;
    const Value fused =
        add(subtracts ? Code::kMulSub : Code::kMulAdd, {at(factors[0]), at(factors[1]), second ? a : b}, 0);
    return subtracts && !second ? -fused : fused;
  }

  Value load(std::uint64_t place) {
    const auto store = lastStores_.find(place);
    return store == lastStores_.end() ? add(Code::kLoad, {}, place) : at(program.nodes[store->second].operands[0]);
  }

  void store(std::uint64_t place, Value value) { lastStores_[place] = add(Code::kStore, {value}, place).node_; }

  Program finish() {
    std::vector<int> renumbered(program.nodes.size(), kNone);
    for (const auto& [place, store] : lastStores_) {
      renumbered[store] = 0;
    }
    for (std::size_t i = program.nodes.size(); i-- > 0;) {
      for (const int operand : program.nodes[i].operands) {
        if (renumbered[i] != kNone && operand != kNone) {
          renumbered[operand] = 0;
        }
      }
    }
    Program live{{}, program.calls, {}};
    for (std::size_t i = 0; i < program.nodes.size(); ++i) {
      if (Node node = program.nodes[i]; renumbered[i] != kNone) {
        for (int& operand : node.operands) {
          operand = operand == kNone ? kNone : renumbered[operand];
        }
        renumbered[i] = static_cast<int>(live.nodes.size());
        live.nodes.push_back(node);
      }
    }
    return live;
  }

  Program program;

 private:
  static Value at(int node) { return {Value::Number{}, node}; }

  std::unordered_map<Node, int, NodeHash> known_;
  std::unordered_map<std::uint64_t, int> lastStores_;
};

thread_local Tracer* Tracer::current = nullptr;

Program trace(const std::function<void()>& body) {
  Tracer tracer;
  body();
  return tracer.finish();
}

int tracedSize() { return static_cast<int>(Tracer::current->program.nodes.size()); }

Value::Value(double constant) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &constant, sizeof bits);
  node_ = ofBits(bits).node_;
}

Value Value::of(Code code, std::initializer_list<Value> operands, std::uint64_t detail) {
  return Tracer::current->add(code, operands, detail);
}

std::optional<double> Value::constant() const {
  const Node& node = Tracer::current->nodeOf(*this);
  double number = 0;
  std::memcpy(&number, &node.detail, sizeof number);
  return node.code == Code::kConstant ? std::optional(number) : std::nullopt;
}

Value View::operator[](int index) const { return Tracer::current->load(Node::place(stream, first + index)); }

void View::set(int index, Value value) const { Tracer::current->store(Node::place(stream, first + index), value); }

Value callAbove(Value size, const Call& call, Value x, Value y, Value otherwise) {
  std::vector<Call>& calls = Tracer::current->program.calls;
  const std::size_t number = std::find(calls.begin(), calls.end(), call) - calls.begin();
  if (number == calls.size()) {
    calls.push_back(call);
  }
  return Value::of(Code::kCall, {size, otherwise, x, y}, number);
}

Value operator-(Value a) {
  if (const auto number = a.constant()) {
    return -*number;
  }
  const auto positive = Tracer::current->negated(a);
  return positive ? *positive : a ^ -0.0;
}

Value operator+(Value a, Value b) {
  const auto x = a.constant();
  const auto y = b.constant();
  if (x && y) {
    return *x + *y;
  }
  if (x == 0.0 || y == 0.0) {
    return x ? b : a;
  }
  const auto minusA = Tracer::current->negated(a);
  if (const auto minusB = Tracer::current->negated(b)) {
    return minusA ? -Tracer::current->sum(*minusA, *minusB, false) : Tracer::current->sum(a, *minusB, true);
  }
  return minusA ? Tracer::current->sum(b, *minusA, true) : Tracer::current->sum(a, b, false);
}

Value operator-(Value a, Value b) { return a + -b; }

Value operator*(Value a, Value b) {
  const auto x = a.constant();
  const auto y = b.constant();
  if (x && y) {
    return *x * *y;
  }
  if (x == 0.0 || y == 0.0) {
    return 0.0;
  }
  if (const auto factor = x ? x : y; factor && std::abs(*factor) == 1) {
    const Value other = x ? b : a;
    return *factor > 0 ? other : -other;
  }
  const auto minusA = Tracer::current->negated(a);
  const auto minusB = Tracer::current->negated(b);
  const Value product = Value::of(Code::kMul, {minusA.value_or(a), minusB.value_or(b)}, kFusable);
  return minusA.has_value() == minusB.has_value() ? product : -product;
}

Value abs(Value a) {
  const auto number = a.constant();
  return number ? Value(std::abs(*number)) : Tracer::current->negated(a).value_or(a) & Value::ofBits(~kSignBit);
}

Value max(Value a, Value b) {
  const auto x = a.constant();
  const auto y = b.constant();
  return x && y ? (*x > *y ? a : b) : Value::of(Code::kMax, {a, b});
}

}  // namespace foreguard::jit
