#pragma once

#include <string>

#include "pdb-lab/experiment/experiment.hpp"

namespace tilepdb::tools {

/// Tables for a terminal. Without `details` the long ones are left out.
std::string terminal_report(const Experiment& experiment, bool details);

std::string runs_csv(const Experiment& experiment);
std::string summary_csv(const Experiment& experiment);
std::string json_report(const Experiment& experiment);

/// One page that needs no other file and runs no script.
std::string html_report(const Experiment& experiment);

}  // namespace tilepdb::tools
