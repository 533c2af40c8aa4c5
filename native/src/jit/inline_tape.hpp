#pragma once

#include "jit/elementary.hpp"
#include "problem/tape.hpp"

namespace foreguard::jit {

using Values = std::vector<Value>;

/** Makes a stream of numbers that may change between runs. */
using Binder = std::function<View(const Broadcast*)>;

/** The first entries of a view. */
Values read(View view, int count);

/** Adds one instruction of a tape to the present trace, at full accuracy. Of kSinCos it gives the sine. */
Value inlineInstruction(const Tape& tape, const Binder& bind, const Instruction& each, Value a, Value b, Value c);

/**
 * Adds a tape to the present trace, and returns its outputs. Arguments beyond those given are 0. In the first
 * `collected` outputs, like terms are collected, which rounds differently. That takes a linear system's RK4 substeps in
 * one.
 */
Values inlineTape(const Tape& tape, const Binder& bind, const Values& arguments, Accuracy accuracy, int collected = 0);

}  // namespace foreguard::jit
