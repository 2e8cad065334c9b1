#pragma once

#include <bit>
#include <string>
#include <type_traits>
#include <vector>

#include "cluster/ranks.hpp"
#include "file/byte_reader.hpp"

// The encoding of messages and checkpoints. A number is an unsigned LEB128 integer, and a double is
// the number that has its bits. A string or a list is its length and then its items, and an
// optional value is a list of one item or none. A structure is its members in the order in which it
// passes them to `visit` in
//
//   static void fields(auto& self, auto visit) { visit(self.first, self.second); }
//
// or, for a structure that cannot have that member, in a specialisation of `FieldsOf`.

namespace tilepdb::detail {

template <typename Structure>
struct FieldsOf {
  static void fields(auto& self, auto visit) { Structure::fields(self, visit); }
};

template <typename Value>
void append_field(Message& message, const Value& value) {
  if constexpr (std::is_floating_point_v<Value>) {
    append_field(message, std::bit_cast<std::uint64_t>(value));
  } else if constexpr (std::is_same_v<Value, char>) {
    append_field(message, static_cast<unsigned char>(value));
  } else if constexpr (std::is_scalar_v<Value>) {
    auto left = static_cast<std::uint64_t>(value);
    for (; left >= 0x80; left >>= 7) message.push_back(static_cast<std::byte>(left | 0x80));
    message.push_back(static_cast<std::byte>(left));
  } else if constexpr (requires { value.has_value(); }) {
    append_field(message, value.has_value());
    if (value) append_field(message, *value);
  } else if constexpr (requires { value.begin(); }) {
    append_field(message, value.size());
    for (const auto& item : value) append_field(message, item);
  } else {
    FieldsOf<Value>::fields(value,
                            [&](const auto&... members) { (append_field(message, members), ...); });
  }
}

template <typename Value>
void read_field(ByteReader& reader, Value& value) {
  if constexpr (std::is_scalar_v<Value>) {
    std::uint64_t number = 0;
    for (unsigned shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      require_format(shift < 64, "a number is too long");
      byte = reader.read<std::uint8_t>();
      number |= std::uint64_t{byte & 0x7f} << shift;
    }
    if constexpr (std::is_floating_point_v<Value>) {
      value = std::bit_cast<Value>(number);
    } else {
      value = static_cast<Value>(number);
    }
  } else if constexpr (requires { value.has_value(); }) {
    if (reader.read<std::uint8_t>() != 0) read_field(reader, value.emplace());
  } else if constexpr (requires { value.begin(); }) {
    std::uint64_t count = 0;
    // Growing item by item, a false count runs out of bytes before it runs out of memory.
    for (read_field(reader, count); count > 0; --count) {
      value.push_back({});
      read_field(reader, value.back());
    }
  } else {
    FieldsOf<Value>::fields(value, [&](auto&... members) { (read_field(reader, members), ...); });
  }
}

template <typename Value>
Message to_message(const Value& value) {
  Message message;
  append_field(message, value);
  return message;
}

/// Throws Malformed unless `message` is exactly one `Value`.
template <typename Value>
Value from_message(Bytes message) {
  ByteReader reader(message);
  Value value{};
  read_field(reader, value);
  require_format(reader.at_end(), "a record is too long");
  return value;
}

}  // namespace tilepdb::detail
