#pragma once

#include <string>

#include "pdb-build/settings.hpp"
#include "tilepdb/build.hpp"

namespace tilepdb::tools {

/// Writes "4x4, goal last, disjoint, 2 tables".
std::string build_title(const Spec& spec, const BuildPlan& plan);

/// What --dry-run prints: each table, then the totals.
std::string plan_text(const Spec& spec, const BuildPlan& plan, int ranks);

/// What --list-presets prints.
std::string preset_table(const BuildSettings& settings);

/// A line on the ranks' memory and what they have sent each other. Every rank must call it.
std::string traffic_text(Cluster& cluster);

}  // namespace tilepdb::tools
