#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace foreguard {

/** The signed distance on a map, and its spline's coefficients. The Java classes CellDistance and MapSpline define
 * them. */
class MapDistance {
 public:
  /** All that compiled code needs to read a map. The last three are the addresses of its arrays, as numbers. */
  enum Field { kWidth, kHeight, kResolution, kX, kY, kCos, kSin, kWords, kKinds, kCoefficients, kFieldCount };
  using Frame = std::array<double, kFieldCount>;

  /**
   * A cell's kinds have a bit for each cell of the 3 x 3 around it, row by row, which is set if both are of one kind.
   * The middle bit says instead whether the cell is free.
   */
  static constexpr int kFreeBit = 4;

  /** Every distance is lowered by this many cells, for its rounding. */
  static constexpr double kSlack = 1e-9;
  /** The spline's coefficients count in these parts of a cell, up from a depth that no map has. */
  static constexpr double kPartsOfCell = 1 << 16;

  /**
   * The numbers are the width, the height, the resolution, the origin's x and y, and the yaw's cosine and sine over the
   * resolution. Throws std::invalid_argument unless the words fit them.
   */
  MapDistance(std::vector<int> words, std::vector<double> numbers);

  bool isMadeOf(const std::vector<int>& words, const std::vector<double>& numbers) const {
    return numbers == numbers_ && words == words_;
  }

  /** Never above the true distance. It has the same bits as in Java. */
  double at(double x, double y) const;

  Frame frame() const;

 private:
  /** A point in cells, the nearest point of the map, and that one's cell and place within it. */
  struct Place {
    double u, v, edgeU, edgeV;
    int column, row;
    double s, t;
  };

  /** Returns false unless the point is finite. */
  bool locate(double x, double y, Place& place) const;
  int word(int column, int row) const { return words_[row * (width_ + 1) + column]; }
  int square(int column, int row) const { return word(column, row) >> 1; }
  bool isFree(int column, int row) const { return column >= 0 && row >= 0 && (word(column, row) & 1) != 0; }
  int kindsAt(int column, int row) const;
  double close(const Place& p, double g) const;
  double rimDepth(const Place& p) const;

  std::vector<int> words_;
  std::vector<double> numbers_;
  int width_, height_;
  double resolution_, x_, y_, cos_, sin_;
  /** Laid out as the corners' words. */
  std::vector<std::uint32_t> kinds_;
  /** The spline's coefficients, with one more all round than there are corners. */
  std::vector<std::uint32_t> coefficients_;
};

}  // namespace foreguard
