#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/build.hpp"

namespace tilepdb {

/// A named choice of patterns. It belongs to cells rather than tiles, so it follows any goal.
struct Preset {
  std::string name;
  /// One line, for a person.
  std::string description;
  /// Whether it is chosen for its size, kind and metric when none is named.
  bool is_default = false;
  /// The preset as it is drawn, with the tiles numbered in reading order.
  Spec spec;
  /// Whether it stands in for the default of its size and metric until that is worth building.
  bool is_small = false;
  /// Whether it takes over from the default on a board that is hard enough to repay building it.
  bool is_wide = false;

  /// The same shapes for `goal`, mirrored or turned so that the blanks meet. If they cannot meet,
  /// the patterns between the two cells each shift by one and keep their sizes. Throws InputError
  /// unless the goal's size is the preset's or its transpose.
  Spec spec_for(const Board& goal) const;
};

/// The built-in presets, by size and then by name.
std::vector<Preset> all_presets();

/// The built-in presets for `size` or its transpose.
std::vector<Preset> presets_for(Size size);

/// The built-in preset called `name`. Throws InputError, naming those there are, if there is none.
Preset find_preset(Size size, std::string_view name);

/// Reads a preset drawn as grids of letters. Throws InputError, naming the line at fault.
Preset read_preset(const std::filesystem::path& path);

/// The text that `read_preset` reads as this preset; its name is that of the file. Throws
/// InputError if a partition has over 52 patterns, or a tile that the board lacks.
std::string to_string(const Preset& preset);

/// `spec` with its partitions chosen: the default preset for its size, kind and metric or, where
/// there is none, compact patterns that fit `options.memory` and build in seconds. Check the result
/// with `plan_build`. Throws InputError if the size can have no database.
Spec with_default_partitions(Spec spec, const BuildOptions& options = {});

/// The usual disjoint database for `goal`.
inline Spec default_spec(const Board& goal, const BuildOptions& options = {}) {
  return with_default_partitions({goal}, options);
}

/// A database as a person asks for it, with the details left open.
struct SpecRequest {
  /// Its kind is not looked at. Without partitions or a preset, it gets the default ones.
  Spec spec;
  /// By default disjoint; in the multi-tile metric, full where that can be and else non-additive.
  std::optional<Kind> kind = {};
  /// A built-in preset's name, or a file.
  std::optional<std::string> preset = {};
};

/// The file that a request's `preset` names. It is empty for the name of a built-in preset, which
/// wins over a file of that name.
std::filesystem::path preset_file(const std::string& preset, Size size);

/// The spec that `request` comes to. If `options.checkpoint` is of a database that an earlier
/// release chose by default, a request for the default comes to that one, so that it can go on.
/// Throws InputError if the preset cannot be read, or contradicts the rest.
Spec resolve_spec(const SpecRequest& request, const BuildOptions& options = {});

}  // namespace tilepdb
