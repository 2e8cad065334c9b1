#pragma once

#include <string>

#include "tools/pdb-lab/compare/summary.hpp"

namespace tilepdb::tools {

/// Tables for a terminal. Without `details` the long ones are left out.
std::string terminal_report(const Findings& findings, bool details);

std::string runs_csv(const Findings& findings);
std::string summary_csv(const Findings& findings);
std::string json_report(const Findings& findings);

/// One page that needs no other file and runs no script.
std::string html_report(const Findings& findings);

}  // namespace tilepdb::tools
