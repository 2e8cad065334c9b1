#include "conversions.hpp"

NB_MODULE(_native, module) {
  namespace python = tilepdb::python;
  // The package keeps its engines until Python ends.
  nanobind::set_leak_warnings(false);
  module.attr("version") = TILEPDB_VERSION;
  python::add_errors(module);
  python::add_jobs(module);
  python::add_boards(module);
  python::add_databases(module);
  python::add_searches(module);
  python::add_solving(module);
}
