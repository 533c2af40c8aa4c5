#include "jit/assembler.hpp"

#include <xbyak/xbyak.h>

#include <algorithm>
#include <cstring>
#include <deque>
#include <numeric>

#include "jit/allocation.hpp"
#include "jit/schedule.hpp"
#include "problem/broadcast.hpp"

namespace foreguard::jit {
namespace {

using Xbyak::Address;
using Xbyak::Label;
using Xbyak::Operand;
using Xbyak::Reg64;
using Xbyak::Xmm;

constexpr int kEntryBytes = kLanes * sizeof(double);
/** With AVX2, a larger program gains more from holding twice the values in registers than from holding pairs. */
constexpr std::size_t kMostPairedNodes = 2000;
/** The scratch memory begins with a call's four operands. The registers that it saves follow the spilled values. */
constexpr int kCallEntries = 4;

enum Predicate : std::uint8_t { kEqual = 0, kLess = 0x11, kAtMost = 0x12, kGreater = 0x1E };

/** The operands are `count` numbers each, in the order of Code::kCall. The result replaces the second. */
void callLanes(const Call* call, double* operands, int count) noexcept {
  const std::ptrdiff_t stride = count;
  for (double* lane = operands; lane < operands + count; ++lane) {
    if (lane[0] > call->limit) {
      lane[stride] = call->function(call->context, lane[2 * stride], lane[3 * stride]);
    }
  }
}

/** Code is written to ordinary memory, and copied from there. */
struct PlainMemory : Xbyak::Allocator {
  bool useProtect() const override { return false; }
};

/**
 * rdi holds the table of streams, rsi the scratch memory and rdx the constants. With AVX2 the code runs on four or
 * eight lanes at a time, whose offset is in rcx. r12 counts the stages. rax and the last two vector registers are
 * temporaries.
 */
class Assembler : private PlainMemory, public Xbyak::CodeGenerator {
 public:
  Assembler(const Program& program, Target target)
      : CodeGenerator(Xbyak::DEFAULT_MAX_CODE_SIZE, Xbyak::AutoGrow, this),
        program_(program),
        wide_(target != Target::kAvx2),
        bytes_(wide_ ? 64 : 32),
        ways_((wide_ ? target == Target::kAvx512 : program.nodes.size() <= kMostPairedNodes) ? 2 : 1),
        registerCount_((wide_ ? 30 : 14) / ways_),
        plan_(allocate(program, schedule(program, registerCount_ * 2 / 3), registerCount_)) {
    setDefaultJmpNEAR(true);
    enter();
    Label pass;
    L(pass);
    for (const Step& step : plan_.steps) {
      emit(step);
    }
    if (!wide_) {
      add(ecx, ways_ * bytes_);
      cmp(ecx, endOffset());
      jb(pass);
      xor_(ecx, ecx);
    }
    advance();
    dec(r12d);
    jnz(pass);
    leave();
    emitCalls();
    align(64);
    L(constants_);
    for (const std::uint64_t bits : plan_.constants) {
      for (int copy = 0; copy < (wide_ ? 1 : 4); ++copy) {
        dq(bits);
      }
    }
    ready();
  }

  int scratchCount() const { return kCallEntries + plan_.scratchCount + registerCount_ + 1; }

 private:
  struct SlowPath {
    Step step;
    Label start;
    Label end;
  };

  Xmm vector(int index) const { return Xmm(index, wide_ ? Operand::ZMM : Operand::YMM, bytes_ * 8); }
  Xmm temporary(int which) const { return vector(registerCount_ * ways_ + which); }
  Xmm held(const Place& place, int way) const { return vector(place.index * ways_ + way); }
  Address scratch(int entry, int way) const { return ptr[rsi + (entry * ways_ + way) * bytes_]; }
  /** Where the wanted lanes end within an entry. It is kept in the last entry of the scratch memory. */
  Address endOffset() const { return scratch(scratchCount() - 1, 0); }

  /** The busiest streams keep their addresses in registers. */
  void enter() {
    std::for_each(kept_.begin(), kept_.end(), [this](const Reg64& each) { push(each); });
    std::vector<int> uses(program_.strides.size(), 0);
    for (const Node& node : program_.nodes) {
      if (node.code == Code::kLoad || node.code == Code::kStore) {
        ++uses[node.stream()];
      }
    }
    streams_.resize(uses.size());
    std::iota(streams_.begin(), streams_.end(), 0);
    std::stable_sort(streams_.begin(), streams_.end(), [&](int a, int b) { return uses[a] > uses[b]; });
    streams_.resize(std::min(streams_.size(), bases_.size()));
    for (std::size_t i = 0; i < streams_.size(); ++i) {
      mov(bases_[i], ptr[rdi + streams_[i] * sizeof(void*)]);
    }
    mov(r12d, edx);
    shl(ecx, 3);
    mov(endOffset(), ecx);
    lea(rdx, ptr[rip + constants_]);
    xor_(ecx, ecx);
  }

  std::size_t rankOf(int stream) const {
    return std::find(streams_.begin(), streams_.end(), stream) - streams_.begin();
  }

  void advance() {
    for (int stream = 0; stream < static_cast<int>(program_.strides.size()); ++stream) {
      if (const int step = program_.strides[stream] * kEntryBytes; step != 0) {
        rankOf(stream) < streams_.size() ? add(bases_[rankOf(stream)], step)
                                         : add(qword[rdi + stream * sizeof(void*)], step);
      }
    }
  }

  void leave() {
    std::for_each(kept_.rbegin(), kept_.rend(), [this](const Reg64& each) { pop(each); });
    vzeroupper();
    ret();
  }

  /** Holds until the next address is asked for. */
  Address address(const Place& place, int way) {
    if (place.kind == Place::kConstant) {
      return wide_ ? ptr_b[rdx + place.index * sizeof(double)] : ptr[rdx + place.index * bytes_];
    }
    if (place.kind == Place::kScratch) {
      return scratch(kCallEntries + place.index, way);
    }
    const std::size_t rank = rankOf(place.stream);
    if (rank == streams_.size()) {
      mov(rax, ptr[rdi + place.stream * sizeof(void*)]);
    }
    const Xbyak::RegExp entry =
        (rank == streams_.size() ? rax : bases_[rank]) + place.index * kEntryBytes + way * bytes_;
    return wide_ ? ptr[entry] : ptr[entry + rcx];
  }

  /** The register that holds the place, which is `spare` if it has to be loaded. */
  Xmm loaded(const Place& place, int way, const Xmm& spare) {
    if (place.kind == Place::kRegister) {
      return held(place, way);
    }
    if (place.kind == Place::kConstant && wide_) {
      vbroadcastsd(Xbyak::Zmm(spare.getIdx()), ptr[rdx + place.index * sizeof(double)]);
    } else {
      vmovapd(spare, address(place, way));
    }
    return spare;
  }

  template <typename Instruction>
  void withOperand(const Place& place, int way, Instruction instruction) {
    if (place.kind == Place::kRegister) {
      instruction(held(place, way));
    } else {
      instruction(address(place, way));
    }
  }

  void move(const Place& from, const Place& to) {
    for (int way = 0; way < ways_ && !(from == to); ++way) {
      const Xmm source = loaded(from, way, to.kind == Place::kRegister ? held(to, way) : temporary(0));
      if (to.kind != Place::kRegister) {
        vmovapd(address(to, way), source);
      } else if (from.kind == Place::kRegister) {
        vmovapd(held(to, way), source);
      }
    }
  }

  void binary(const Step& step, void (CodeGenerator::*instruction)(const Xmm&, const Operand&, const Operand&),
              bool commutes) {
    const bool swapped = commutes && step.operands[0].kind != Place::kRegister;
    const Place& a = step.operands[swapped ? 1 : 0];
    const Place& b = step.operands[swapped ? 0 : 1];
    for (int way = 0; way < ways_; ++way) {
      const Xmm left = way > 0 && a.kind == Place::kConstant ? temporary(0) : loaded(a, way, temporary(0));
      withOperand(b, way, [&](const Operand& right) { (this->*instruction)(held(step.target, way), left, right); });
    }
  }

  /** The instruction overwrites a factor or the addend, so one of them must first be in the target. */
  void fused(const Step& step) {
    const bool adds = step.code == Code::kMulAdd;
    const bool swapped = step.operands[1] == step.target ||
                         (!(step.operands[0] == step.target) && step.operands[0].kind != Place::kRegister);
    const Place& a = step.operands[swapped ? 1 : 0];
    const Place& b = step.operands[swapped ? 0 : 1];
    const Place& c = step.operands[2];
    if (!(a == step.target)) {
      move(c, step.target);
    }
    for (int way = 0; way < ways_; ++way) {
      const Xmm to = held(step.target, way);
      const auto inRegister = [&](const Place& place) {
        return way > 0 && place.kind == Place::kConstant ? temporary(0) : loaded(place, way, temporary(0));
      };
      if (!(a == step.target)) {
        const Xmm left = inRegister(a);
        withOperand(b, way, [&](const Operand& op) { adds ? vfmadd231pd(to, left, op) : vfnmadd231pd(to, left, op); });
      } else if (c.kind == Place::kRegister) {
        const Xmm addend = held(c, way);
        withOperand(b, way,
                    [&](const Operand& op) { adds ? vfmadd132pd(to, addend, op) : vfnmadd132pd(to, addend, op); });
      } else {
        const Xmm right = inRegister(b);
        withOperand(c, way,
                    [&](const Operand& op) { adds ? vfmadd213pd(to, right, op) : vfnmadd213pd(to, right, op); });
      }
    }
  }

  /** Leaves the mask in k1 or k2 by the way, or with AVX2 in the first temporary. */
  void compare(const Place& a, const Place& b, Predicate predicate, int way) {
    if (a.kind == Place::kConstant && b.kind == Place::kRegister && predicate == kLess) {
      compareInOrder(b, a, kGreater, way);
    } else {
      compareInOrder(a, b, predicate, way);
    }
  }

  void compareInOrder(const Place& a, const Place& b, Predicate predicate, int way) {
    const Xmm left = loaded(a, way, temporary(0));
    withOperand(b, way, [&](const Operand& right) {
      wide_ ? vcmppd(Xbyak::Opmask(1 + way), left, right, predicate) : vcmppd(temporary(0), left, right, predicate);
    });
  }

  void blend(const Place& target, const Xmm& mask, const Place& yes, const Place& no, int way) {
    const Xmm to = held(target, way);
    const Xmm otherwise = loaded(no, way, temporary(1));
    withOperand(yes, way, [&](const Operand& chosen) {
      wide_ ? vblendmpd(to | Xbyak::Opmask(1 + way), otherwise, chosen) : vblendvpd(to, otherwise, chosen, mask);
    });
  }

  void select(const Step& step, Predicate predicate) {
    for (int way = 0; way < ways_; ++way) {
      compare(step.operands[0], step.operands[1], predicate, way);
      blend(step.target, temporary(0), step.operands[2], step.operands[3], way);
    }
  }

  /** The steps that need their first operand in a register, and have no second source. */
  void unary(const Step& step) {
    for (int way = 0; way < ways_; ++way) {
      const Xmm a = loaded(step.operands[0], way, temporary(0));
      if (step.code == Code::kSqrt) {
        vsqrtpd(held(step.target, way), a);
      } else if (step.code == Code::kShiftLeft) {
        vpsllq(held(step.target, way), a, static_cast<std::uint8_t>(step.detail));
      } else if (step.code == Code::kShiftRight) {
        vpsrlq(held(step.target, way), a, static_cast<std::uint8_t>(step.detail));
      } else {
        if (wide_) {
          vpmovq2m(Xbyak::Opmask(1 + way), a);
        }
        blend(step.target, a, step.operands[1], step.operands[2], way);
      }
    }
  }

  /** The instruction wants its result, its addresses and its mask in three registers, and clears the mask. */
  void gather(const Step& step) {
    for (int way = 0; way < ways_; ++way) {
      const Xmm addresses = loaded(step.operands[0], way, held(step.target, way));
      mov(eax, step.detail);
      vxorpd(temporary(0), temporary(0), temporary(0));
      if (wide_) {
        kxnorb(k1, k0, k0);
        vgatherqpd(temporary(0) | k1, ptr[rax + addresses]);
      } else {
        vpcmpeqd(temporary(1), temporary(1), temporary(1));
        vgatherqpd(temporary(0), ptr[rax + addresses], temporary(1));
      }
      vmovapd(held(step.target, way), temporary(0));
    }
  }

  /** Most calls are rare, so only their test stays in line. */
  void guard(const Step& step) {
    SlowPath& slowPath = slowPaths_.emplace_back();
    slowPath.step = step;
    for (int way = 0; way < ways_; ++way) {
      compareInOrder(step.operands[0], limitOf(step), kGreater, way);
      if (!wide_) {
        vtestpd(temporary(0), temporary(0));
        jnz(slowPath.start);
      }
    }
    if (wide_) {
      kortestb(k1, k2);
      jnz(slowPath.start);
    }
    move(step.operands[1], step.target);
    L(slowPath.end);
  }

  Place limitOf(const Step& step) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &program_.calls[step.detail].limit, sizeof bits);
    auto& constants = plan_.constants;
    const auto index = std::find(constants.rbegin(), constants.rend(), bits).base() - constants.begin() - 1;
    if (index < 0) {
      constants.push_back(bits);
    }
    return {Place::kConstant, static_cast<int>(index < 0 ? constants.size() - 1 : index)};
  }

  void emitCalls() {
    Label caller;
    for (SlowPath& slowPath : slowPaths_) {
      L(slowPath.start);
      for (int i = 0; i < kCallEntries; ++i) {
        move(slowPath.step.operands[i], {Place::kScratch, i - kCallEntries});
      }
      mov(rax, reinterpret_cast<std::uintptr_t>(&program_.calls[slowPath.step.detail]));
      call(caller);
      move({Place::kScratch, 1 - kCallEntries}, slowPath.step.target);
      jmp(slowPath.end);
    }
    // With the 6 registers kept on entry and two return addresses, these leave the stack aligned to 16 bytes.
    const std::array<Reg64, 8> volatiles{rdi, rsi, rdx, rcx, r8, r9, r10, r11};
    L(caller);
    for (int index = 0; index < registerCount_; ++index) {
      move({Place::kRegister, index}, {Place::kScratch, plan_.scratchCount + index});
    }
    std::for_each(volatiles.begin(), volatiles.end(), [this](const Reg64& each) { push(each); });
    mov(rdi, rax);
    mov(edx, ways_ * bytes_ / sizeof(double));
    mov(rax, reinterpret_cast<std::uintptr_t>(&callLanes));
    vzeroupper();
    call(rax);
    std::for_each(volatiles.rbegin(), volatiles.rend(), [this](const Reg64& each) { pop(each); });
    for (int index = 0; index < registerCount_; ++index) {
      move({Place::kScratch, plan_.scratchCount + index}, {Place::kRegister, index});
    }
    ret();
  }

  void emit(const Step& step) {
    switch (step.code) {
      case Code::kConstant:
      case Code::kLoad:
      case Code::kStore:
        return move(step.operands[0], step.target);
      case Code::kAdd:
        return binary(step, &CodeGenerator::vaddpd, true);
      case Code::kSub:
        return binary(step, &CodeGenerator::vsubpd, false);
      case Code::kMul:
        return binary(step, &CodeGenerator::vmulpd, true);
      case Code::kMulAdd:
      case Code::kMulSub:
        return fused(step);
      case Code::kDiv:
        return binary(step, &CodeGenerator::vdivpd, false);
      case Code::kMin:
        return binary(step, &CodeGenerator::vminpd, false);
      case Code::kMax:
        return binary(step, &CodeGenerator::vmaxpd, false);
      case Code::kAnd:
        return binary(step, &CodeGenerator::vandpd, true);
      case Code::kOr:
        return binary(step, &CodeGenerator::vorpd, true);
      case Code::kXor:
        return binary(step, &CodeGenerator::vxorpd, true);
      case Code::kSqrt:
      case Code::kShiftLeft:
      case Code::kShiftRight:
      case Code::kIfSign:
        return unary(step);
      case Code::kIfLess:
        return select(step, kLess);
      case Code::kIfAtMost:
        return select(step, kAtMost);
      case Code::kIfEqual:
        return select(step, kEqual);
      case Code::kCall:
        return guard(step);
      case Code::kGather:
        return gather(step);
    }
  }

  const Program& program_;
  const bool wide_;
  /** The size of a register. */
  const int bytes_;
  /** The registers of a value. With a pair, two independent chains hide each other's latency. */
  const int ways_;
  /** How many values the registers hold. */
  const int registerCount_;
  Allocation plan_;
  const std::array<Reg64, 6> kept_{rbx, rbp, r12, r13, r14, r15};
  const std::array<Reg64, 9> bases_{rbx, r8, r9, r10, r11, r14, r15, rbp, r13};
  /** The stream of each base. */
  std::vector<int> streams_;
  std::deque<SlowPath> slowPaths_;
  Label constants_;
};

}  // namespace

Assembly assemble(const Program& program, Target target) {
  const Assembler assembler(program, target);
  return {{assembler.getCode(), assembler.getCurr()}, assembler.scratchCount()};
}

}  // namespace foreguard::jit
