// A robot's bodies and their hierarchies of spheres, and what those are measured to. An export writes them.
#pragma once

// Body 0 is the base, and each body comes after its parent. Its frame is its parent's, times its placement, times a
// turn about z (or a slide along z) by the multiplier times a joint's position.
typedef struct {
  double placement[3][4];
  double multiplier;
  int parent, coordinate;
  bool isPrismatic;
} RobotBody;

// A sphere in its body's frame, which contains all the leaves below it. Its first child is the next node.
typedef struct {
  double centre[3], radius;
  int second;  // -1 for a leaf.
  int body;
} SphereNode;

// A hierarchy of spheres, and that of another link or -1.
typedef struct {
  int top, otherTop;
  int ancestor;  // The last body that carries both.
  double room;   // The usual gap, if that is always small; else infinity.
} LinkPair;

typedef enum { kNoTarget, kSolidTarget, kCloudTarget, kLinkTarget } TargetKind;

// One gap of h. It has no target if it is not the robot's.
typedef struct {
  TargetKind kind;
  int firstPose, arity, firstPair, pairs, cloud;
  // A solid is all within a radius of a box along the world's axes. With the sign -1, it is all that is not.
  double sides[3], radius, sign;
} ArmProbe;
