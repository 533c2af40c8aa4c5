// The families of manoeuvres that a backup policy may be asked to try.
#pragma once

// The direct ones nearly always suffice. The hurried ones first try a few long pieces. Repairs keep ever less of a last
// plan whose end has gone wrong. Detours are the ways round what a greedy choice cannot see: another obstacle, or a
// moving one.
typedef enum { kDirect, kHurried, kRepairs, kDetours } Family;
