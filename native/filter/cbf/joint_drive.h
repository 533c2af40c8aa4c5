// How a robot's inputs u set the rates a of its driven states, at one state: u = M (a - c). Under torque control, M is
// the mass matrix. It is read from f, which is affine in u.
#pragma once

#include "model/declared_effects.h"
#include "model/predictor.h"
#include "search/input_set.h"
#include "search/linear_rows.h"

typedef struct guard_joint_drive JointDrive;

static void toDrivenRates(Filter* filter, const double* input, double* driven) {
  double rates[NX];
  ratesAt(filter, filter->drive.state, input, rates);
  copyVector(rates + kFirstDriven, driven, NU);
}

static void placeDrive(Filter* filter, const double* state) {
  JointDrive* drive = &filter->drive;
  double input[NU] = {0};
  double inverse[NU * NU];
  copyVector(state, drive->state, NX);
  toDrivenRates(filter, input, drive->coasting);
  for (int j = 0; j < NU; j++) {
    double driven[NU];
    input[j] = 1;
    toDrivenRates(filter, input, driven);
    input[j] = 0;
    for (int i = 0; i < NU; i++) {
      inverse[i * NU + j] = driven[i] - drive->coasting[i];
      drive->mass[i * NU + j] = i == j ? 1 : 0;
    }
  }
  solveInPlace(inverse, NU, drive->mass, NU);
}

// Finds by how much the plant's rates may differ from these, under an input.
static void measureDriveErrors(Filter* filter, const double* input) {
  JointDrive* drive = &filter->drive;
  DeclaredEffects effects;
  measureEffects(filter, drive->state, input, &effects);
  for (int j = 0; j < NU; j++) {
    drive->errors[j] = filter->mismatch.rateError[kFirstDriven + j] + effects.spread[kFirstDriven + j];
  }
  for (int k = 0; k < 2 * GUARD_CONSTANTS; k++) {
    copyVector(effects.byConstant[k] + kFirstDriven, drive->byConstant[k], NU);
  }
}

// Returns the most that those errors take from a linear function of the rates.
static double lossToErrors(const JointDrive* drive, const double* slopes) {
  double loss = 0;
  for (int j = 0; j < NU; j++) {
    loss += fabs(slopes[j]) * drive->errors[j];
  }
  for (int k = 0; k < 2 * GUARD_CONSTANTS; k++) {
    loss += fabs(dotInputs(slopes, drive->byConstant[k]));
  }
  return loss;
}

// Writes the input of U for some rates.
static void toDrivingInput(const Filter* filter, const double* driven, double* input) {
  for (int j = 0; j < NU; j++) {
    const double* row = filter->drive.mass + j * NU;
    input[j] = clampInput(j, dotInputs(row, driven) - dotInputs(row, filter->drive.coasting));
  }
  pullIn(&filter->inputSet, input);
}

// Adds the inputs' bounds, as rows in the rates.
static void addInputBounds(const JointDrive* drive, LinearRows* rows) {
  for (int j = 0; j < NU; j++) {
    const double* row = drive->mass + j * NU;
    const double offset = dotInputs(row, drive->coasting);
    double opposite[NU] = {0};
    addMultiple(opposite, -1, row, NU);
    addLinearRow(rows, kRowRounding - offset - kInputMin[j], row);
    addLinearRow(rows, kRowRounding + kInputMax[j] + offset, opposite);
  }
}
