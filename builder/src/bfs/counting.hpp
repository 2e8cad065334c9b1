#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// A count that stays at the largest value instead of overflowing.
class Saturating {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): so that formulas can mix it with plain numbers.
  constexpr Saturating(std::uint64_t value = 0) noexcept : value_(value) {}

  constexpr std::uint64_t value() const noexcept { return value_; }

  friend constexpr Saturating operator+(Saturating left, Saturating right) noexcept {
    return left.value_ > largest - right.value_ ? largest : left.value_ + right.value_;
  }
  friend constexpr Saturating operator*(Saturating left, Saturating right) noexcept {
    return right.value_ != 0 && left.value_ > largest / right.value_ ? largest
                                                                     : left.value_ * right.value_;
  }
  constexpr Saturating& operator+=(Saturating other) noexcept { return *this = *this + other; }

 private:
  static constexpr std::uint64_t largest = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t value_;
};

/// For each k up to `most_tiles`: the connected regions of free cells, summed over every way to
/// occupy k cells. That is a disjoint table's number of cohorts, found without listing them.
std::vector<Saturating> count_regions(Size size, int most_tiles);

}  // namespace tilepdb::detail
