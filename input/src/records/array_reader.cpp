// NumPy's .npy format: a header that is a Python dictionary, and then the values.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdio>
#include <set>
#include <utility>

#include "records/formats.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

class ArrayReader {
 public:
  explicit ArrayReader(ByteSource& source) : source_(source) {
    const bool is_old = take(8)[6] == 1;
    const std::uint64_t length = unsigned_in(take(is_old ? 2 : 4));
    const std::string header(take(std::min<std::uint64_t>(length, 1 << 16)));
    const auto value_of = [&](const char* key, const char* ends) {
      const std::string rest =
          header.substr(std::min(header.find(':', header.find(key)) + 1, header.size()));
      return rest.substr(0, rest.find_first_of(ends));
    };
    read_type(std::string(trimmed(value_of("descr", ",}"))));
    std::uint64_t values = 1;
    for (const std::string& text : detail::split(value_of("shape", ")"), ',')) {
      std::uint64_t side = 1;
      std::from_chars(text.data() + std::min(text.find_first_not_of(" ("), text.size()),
                      text.data() + text.size(), side);
      if (side != 1 && side < std::uint64_t{1} << 48) shape_.push_back(side);
      if (side >> 48 != 0 || __builtin_mul_overflow(values, side, &values) || values >> 48 != 0)
        throw InputError("the NumPy array's header is damaged");
    }
    if (shape_.empty() || shape_.size() > 32)
      throw InputError("the NumPy array's shape is not that of boards");
    if (shape_.size() > 1 && value_of("fortran_order", ",}").find("True") != std::string::npos)
      spool(values);
    // A small table is one board, unless its values are few enough for each row to be one.
    bool has_rows = shape_.size() > 2 && shape_.back() <= Size::max_database_cells / 2;
    if (shape_.size() == 2 && values <= most_cells) {
      std::set<std::string> different;
      for (; ahead_.size() < values; different.insert(ahead_.back()))
        ahead_.push_back(next_value());
      has_rows = different.size() > shape_.back() + 1 || shape_.back() < 4;
    }
    cells_ = shape_.back() * (has_rows ? shape_.end()[-2] : 1);
    if (cells_ > most_cells)
      throw InputError(fmt::format(
          "the NumPy array has {} values for each board, and boards run up to 16x16", cells_));
    if (has_rows) size_ = Size{static_cast<int>(shape_.back()), static_cast<int>(shape_.end()[-2])};
    boards_ = values == 0 ? 0 : values / cells_;
  }

  std::optional<Reading> next() {
    if (board_ == boards_) {
      if (bytes_.size() == position_ && !source_.read(bytes_, Wait::forever)) return std::nullopt;
      throw InputError("more follows the NumPy array, and was not read. Save one array to a file");
    }
    std::vector<Cell> cells;
    for (std::uint64_t index = board_ * cells_; cells.size() < cells_; ++index)
      cells.push_back(classify(index < ahead_.size() ? ahead_[index] : next_value()));
    Reading reading = read_tiles(cells, {.id = std::to_string(board_++), .in_record = true});
    reading.shape = size_;
    return reading;
  }

 private:
  void read_type(const std::string& type) {
    // Such as '<i8', with its quotes.
    width_ = type.size() == 5 ? type[3] - '0' : 0;
    kind_ = width_ != 0 ? type[2] : '\0';
    is_big_endian_ = width_ != 0 && type[1] == '>';
    if (std::has_single_bit(width_) && width_ <= 8 &&
        (kind_ == 'i' || kind_ == 'u' || (kind_ == 'f' && width_ >= 4)))
      return;
    throw InputError("the NumPy array holds " + detail::printable(type.substr(0, 20)) +
                     ", not integers. Save it with astype(int)");
  }

  std::string_view take(std::size_t count) {
    if (bytes_.size() - position_ < count) bytes_.erase(0, std::exchange(position_, 0));
    while (bytes_.size() < count) {
      if (!source_.read(bytes_, Wait::forever))
        throw InputError("the NumPy array is cut short: copy it again");
    }
    position_ += count;
    return std::string_view(bytes_).substr(position_ - count, count);
  }

  std::uint64_t unsigned_in(std::string_view bytes) const {
    std::uint64_t bits = 0;
    for (std::size_t index = 0; index < bytes.size(); ++index)
      bits = bits << 8 |
             static_cast<unsigned char>(bytes[is_big_endian_ ? index : bytes.size() - 1 - index]);
    return bits;
  }

  // In Fortran's order a board is spread over the whole array, so that goes to a temporary file.
  void spool(std::uint64_t values) {
    spool_.reset(std::tmpfile());
    for (std::uint64_t left = values * width_, count = 0; left > 0; left -= count) {
      count = std::min<std::uint64_t>(left, 1 << 16);
      if (!spool_ || std::fwrite(take(count).data(), 1, count, spool_.get()) != count ||
          std::fflush(spool_.get()) != 0)
        throw InputError(
            "a NumPy array in Fortran's order needs room in /tmp. Save it with ascontiguousarray");
    }
    slice_ = values == 0 ? 0 : values / shape_[0];
  }

  // One read serves the same place of many slices, which are the steps along the first axis.
  std::string_view spooled_value() {
    const std::uint64_t slice = spooled_ / slice_;
    std::uint64_t place = 0;
    for (std::uint64_t rest = spooled_++ % slice_, axis = shape_.size() - 1; axis > 0;
         rest /= shape_[axis--])
      place = place * shape_[axis] + rest % shape_[axis];
    const std::uint64_t run = slice_ <= most_cells ? 512 : 1;
    block_.resize(std::min<std::uint64_t>(slice_, most_cells) * run * width_);
    char* const start = &block_[place % most_cells * run * width_];
    const auto offset = static_cast<off_t>((place * shape_[0] + slice) * width_);
    if (slice % run == 0 && pread(fileno(spool_.get()), start, run * width_, offset) <= 0)
      throw InputError("the NumPy array could not be read back from /tmp");
    return {start + slice % run * width_, width_};
  }

  std::string next_value() {
    const std::uint64_t bits = unsigned_in(spool_ ? spooled_value() : take(width_));
    const std::size_t spare = 64 - 8 * width_;
    if (kind_ == 'u') return std::to_string(bits);
    if (kind_ == 'i') return std::to_string(static_cast<std::int64_t>(bits << spare) >> spare);
    return fmt::to_string(width_ == 8 ? std::bit_cast<double>(bits)
                                      : std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
  }

  ByteSource& source_;
  std::string bytes_;
  std::size_t position_ = 0;
  char kind_ = 0;
  std::size_t width_ = 0;
  bool is_big_endian_ = false;
  /// Without its sides of 1.
  std::vector<std::uint64_t> shape_;
  std::optional<Size> size_;
  std::uint64_t cells_ = 0;
  std::uint64_t boards_ = 0;
  std::uint64_t board_ = 0;
  std::vector<std::string> ahead_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spool_{nullptr, std::fclose};
  std::string block_;
  std::uint64_t slice_ = 0;
  std::uint64_t spooled_ = 0;
};

}  // namespace

std::function<std::optional<Reading>()> read_array(ByteSource& source) {
  if (!source.starts_with("\x93NUMPY")) return {};
  return [reader = std::make_shared<ArrayReader>(source)] { return reader->next(); };
}

}  // namespace tilepdb::input
